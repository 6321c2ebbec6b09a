/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that wasm2c's functions may use in the kernel.
 *
 * The module's memory is the kernel's address space: an address is a pointer,
 * and a word is read as C wrote it, in the CPU's byte order.
 */
#ifndef _RAS_FIXUP_WASM_RUNTIME_H
#define _RAS_FIXUP_WASM_RUNTIME_H

#include <linux/bitops.h>
#include <linux/kconfig.h>
#include <linux/types.h>
#include <linux/wordpart.h>

/* The module's only state. Each call has one of its own, so the core is reentrant. */
struct ras_instance {
	u32 stack_pointer;
};

#define FUNC_PROLOGUE
#define FUNC_EPILOGUE

/* Only for what the compiler has ruled out: a panic would be an import. */
#define UNREACHABLE		__builtin_unreachable()

/* The core divides only by constants. */
#define DIV_U(x, y)		((x) / (y))
#define I32_POPCNT(x)		hweight32(x)
#define I32_ROTL(x, by)		rol32(x, by)
#define I32_ROTR(x, by)		ror32(x, by)

/* LLVM reads a part of a word where that part would be on a little-endian CPU. */
#define RAS_FLIP(type)		(IS_ENABLED(CONFIG_CPU_BIG_ENDIAN) ? sizeof(u32) - sizeof(type) : 0)
#define RAS_AT(type, address)	(*(type *)((u32)(address) ^ RAS_FLIP(type)))

#define i32_load(address)		RAS_AT(u32, address)
#define i32_load16_u(address)		RAS_AT(u16, address)
#define i32_load16_s(address)		RAS_AT(s16, address)
#define i32_load8_u(address)		RAS_AT(u8, address)
#define i32_load8_s(address)		RAS_AT(s8, address)
#define i64_load32_u(address)		RAS_AT(u32, address)
#define i32_store(address, value)	(RAS_AT(u32, address) = (value))
#define i32_store16(address, value)	(RAS_AT(u16, address) = (value))
#define i32_store8(address, value)	(RAS_AT(u8, address) = (value))
#define i64_store32(address, value)	(RAS_AT(u32, address) = (value))

/* LLVM moves two neighbouring words as one, with the first in the low half. */
static __always_inline u64 i64_load(u32 address)
{
	return (u64)RAS_AT(u32, address + 4) << 32 | RAS_AT(u32, address);
}

static __always_inline void i64_store(u32 address, u64 value)
{
	RAS_AT(u32, address) = lower_32_bits(value);
	RAS_AT(u32, address + 4) = upper_32_bits(value);
}

#pragma GCC diagnostic ignored "-Wunused-label"
#pragma GCC diagnostic ignored "-Wunused-but-set-variable"

#endif /* _RAS_FIXUP_WASM_RUNTIME_H */
