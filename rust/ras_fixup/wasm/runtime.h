/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that wasm2c's functions may use in the kernel. The instance has no
 * definition, so a module with any state does not compile; without state it
 * is reentrant.
 */
#ifndef _RAS_FIXUP_WASM_RUNTIME_H
#define _RAS_FIXUP_WASM_RUNTIME_H

#include <linux/bitops.h>
#include <linux/kconfig.h>
#include <linux/types.h>

#define w2c_ras			struct ras_no_instance
struct ras_no_instance;

#define FUNC_PROLOGUE
#define FUNC_EPILOGUE

/* Only for what the compiler has ruled out: a panic would be an import. */
#define UNREACHABLE		__builtin_unreachable()

/* The core divides only by constants. */
#define DIV_U(x, y)		((x) / (y))
#define I32_POPCNT(x)		hweight32(x)
#define I32_ROTL(x, by)		rol32(x, by)
#define I32_ROTR(x, by)		ror32(x, by)

/* The core's pointers are the kernel's own; see ffi/words.rs. */
static __always_inline u32 ras_host_read(u32 word)
{
	return *(const u32 *)word;
}

/* Given the sum, GCC for SuperH keeps it, and spends two moves on each step of a search. */
static __always_inline u32 ras_host_read_indexed(u32 base, u32 bytes)
{
#ifdef CONFIG_SUPERH
	u32 value;

	if (__builtin_constant_p(bytes) && bytes < 64)
		asm("mov.l	@(%O1, %2), %0" : "=r" (value) : "i" (bytes), "r" (base));
	else
		asm("mov.l	@(%1, %2), %0" : "=r" (value) : "z" (bytes), "r" (base));
	return value;
#else
	return ras_host_read(base + bytes);
#endif
}

static __always_inline void ras_host_write(u32 word, u32 value)
{
	*(u32 *)word = value;
}

#pragma GCC diagnostic ignored "-Wunused-label"
#pragma GCC diagnostic ignored "-Wunused-but-set-variable"

#endif /* _RAS_FIXUP_WASM_RUNTIME_H */
