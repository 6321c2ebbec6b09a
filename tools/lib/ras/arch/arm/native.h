/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What is atomic on any kernel: the kuser helpers, which suit whatever CPU it
 * runs on, barriers included. ARMv7 kernels may leave them out, so a build for
 * ARMv7 has its own.
 */
#ifndef RAS_NATIVE_H
#define RAS_NATIVE_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/auxv.h>

#define ARCH_EMULATES_LLSC 0
#define NATIVE_CAS64

#if __ARM_ARCH >= 7

#define ras_fallback_barrier	__sync_synchronize
#define ras_fallback_try_cas32	__sync_bool_compare_and_swap
#define try_cas64		__sync_bool_compare_and_swap
#define cas64			__sync_val_compare_and_swap

static inline bool has_cas64(uintptr_t address)
{
	return !(address % 8);
}

static inline uint64_t load64(volatile uint64_t *object)
{
	return __atomic_load_n(object, __ATOMIC_SEQ_CST);
}

#else

/* See Documentation/arch/arm/kernel_user_helpers.rst. The swaps return 0 for success. */
#define kuser_version	(*(const int32_t *)0xffff0ffc)
#define kuser_barrier	((void (*)(void))0xffff0fa0)
#define kuser_cmpxchg	((int (*)(uint32_t, uint32_t, volatile uint32_t *))0xffff0fc0)
#define kuser_cmpxchg64	((int (*)(uint64_t *, uint64_t *, volatile uint64_t *))0xffff0f60)

#define KUSER_CMPXCHG64_VERSION	5
/* HWCAP_TLS came with ARMv6K, as did ldrexd and machines with several CPUs. */
#define HWCAP_V6K		(1 << 15)
#define LDREXD_R0_TO_R2_R3	".inst 0xe1b02f9f"

static inline void ras_fallback_barrier(void)
{
	kuser_barrier();
}

static inline bool ras_fallback_try_cas32(volatile uint32_t *word, uint32_t expected,
					  uint32_t desired)
{
	return !kuser_cmpxchg(expected, desired, word);
}

static inline bool has_ldrexd(void)
{
	return getauxval(AT_HWCAP) & HWCAP_V6K;
}

/* Without ldrexd the helper has an stm, which a fault can split only between two pages. */
static inline bool has_cas64(uintptr_t address)
{
	if (kuser_version < KUSER_CMPXCHG64_VERSION)
		return false;
	if (__builtin_expect(!(address % 8), true))
		return true;
	return !(address % 4) && (address + 4) % 4096 && !has_ldrexd();
}

static inline bool try_cas64(volatile uint64_t *object, uint64_t expected, uint64_t desired)
{
	return !kuser_cmpxchg64(&expected, &desired, object);
}

static inline uint64_t cas64(volatile uint64_t *object, uint64_t expected, uint64_t desired)
{
	typedef uint64_t __attribute__((__aligned__(4))) unaligned_t;
	uint64_t found;

	/* A plain read may be torn, so even a mismatch is confirmed by a swap. */
	do {
		found = *(volatile unaligned_t *)object;
	} while (kuser_cmpxchg64(&found, found == expected ? &desired : &found, object));
	return found;
}

/* Not by a swap, as the object may be read-only. With one CPU, nothing splits an ldm. */
static inline uint64_t load64(volatile uint64_t *object)
{
	bool exclusive = has_ldrexd();
	uint64_t found;

	kuser_barrier();
	{
		register volatile uint64_t *r0 __asm__("r0") = object;
		register uint64_t r2 __asm__("r2");

		if (exclusive)
			__asm__ __volatile__(LDREXD_R0_TO_R2_R3 : "=&r"(r2) : "r"(r0) : "memory");
		else
			__asm__ __volatile__("ldm r0, {r2, r3}" : "=&r"(r2) : "r"(r0) : "memory");
		found = r2;
	}
	kuser_barrier();
	return found;
}

#endif

#endif /* RAS_NATIVE_H */
