/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What is atomic on any kernel. Before ARMv6 that is the kuser helpers, which
 * suit whatever CPU it runs on, barriers included. Later kernels may leave them
 * out, so a build for ARMv6 or later uses the CPU's own instructions.
 */
#ifndef RAS_NATIVE_H
#define RAS_NATIVE_H

#include <stdbool.h>
#include <stdint.h>

#include "auxv.h"

/* See Documentation/arch/arm/kernel_user_helpers.rst. The swaps return 0 for success. */
#define kuser_version	(*(const int32_t *)0xffff0ffc)
#define kuser_barrier	((void (*)(void))0xffff0fa0)
#define kuser_cmpxchg	((int (*)(uint32_t, uint32_t, volatile uint32_t *))0xffff0fc0)
#define kuser_cmpxchg64	((int (*)(uint64_t *, uint64_t *, volatile uint64_t *))0xffff0f60)

#if __ARM_ARCH >= 6

#include "../plain/native.h"

#else

#define ARCH_EMULATES_LLSC 0

static inline void ras_fallback_barrier(void)
{
	kuser_barrier();
}

static inline bool ras_fallback_try_cas32(volatile uint32_t *word, uint32_t expected,
					  uint32_t desired)
{
	return !kuser_cmpxchg(expected, desired, word);
}

#endif

/* Before ARMv6K. */
#ifndef NATIVE_CAS64
#define NATIVE_CAS64

#define KUSER_CMPXCHG64_VERSION	5
/* HWCAP_TLS came with ARMv6K, as did ldrexd and machines with several CPUs. */
#define HWCAP_V6K		(1 << 15)
#define LDREXD_R0_TO_R2_R3	".inst 0xe1b02f9f"
#define STREXD_R2_R3_TO_R0	".inst 0xe1a01f92"	/* r1 gets the status */

static inline bool has_ldrexd(void)
{
	return getauxval(AT_HWCAP) & HWCAP_V6K;
}

/*
 * A build for plain ARMv6 needs the helper only on a CPU without ldrexd. That has
 * no register for the thread pointer either, so its C library needs them as well.
 */
static inline bool avoids_helper(void)
{
#if __ARM_ARCH >= 6
	static volatile bool known_to;

	if (!known_to && has_ldrexd())
		known_to = true;
	return known_to;
#else
	return false;
#endif
}

/* As kuser_cmpxchg64(). */
static inline int cmpxchg64(uint64_t *expected, uint64_t *desired, volatile uint64_t *object)
{
	int failed;

	if (!avoids_helper())
		return kuser_cmpxchg64(expected, desired, object);

	ras_fallback_barrier();
	__asm__ __volatile__(".syntax unified\n"
			     "	mov	r0, %1\n"
			     "1:" LDREXD_R0_TO_R2_R3 "\n"
			     "	eors	r1, r2, %2\n"
			     "	eorseq	r1, r3, %H2\n"
			     "	bne	2f\n"
			     "	mov	r2, %3\n"
			     "	mov	r3, %H3\n"
			     STREXD_R2_R3_TO_R0 "\n"
			     "	cmp	r1, #0\n"
			     "	bne	1b\n"
			     "2:	mov	%0, r1"
			     : "=r"(failed)
			     : "r"(object), "r"(*expected), "r"(*desired)
			     : "r0", "r1", "r2", "r3", "cc", "memory");
	ras_fallback_barrier();
	return failed;
}

/* Without ldrexd the helper has an stm, which a fault can split only between two pages. */
static inline bool has_cas64(uintptr_t address)
{
	if (!avoids_helper() && kuser_version < KUSER_CMPXCHG64_VERSION)
		return false;
	if (__builtin_expect(!(address % 8), true))
		return true;
	return !(address % 4) && (address + 4) % 4096 && HAS_GETAUXVAL && !has_ldrexd();
}

static inline bool try_cas64(volatile uint64_t *object, uint64_t expected, uint64_t desired)
{
	return !cmpxchg64(&expected, &desired, object);
}

static inline uint64_t cas64(volatile uint64_t *object, uint64_t expected, uint64_t desired)
{
	typedef uint64_t __attribute__((__aligned__(4))) unaligned_t;
	uint64_t found;

	/* A plain read may be torn, so even a mismatch is confirmed by a swap. */
	do {
		found = *(volatile unaligned_t *)object;
	} while (cmpxchg64(&found, found == expected ? &desired : &found, object));
	return found;
}

/* Not by a swap, as the object may be read-only. With one CPU, nothing splits an ldm. */
static inline uint64_t load64(volatile uint64_t *object)
{
	bool exclusive = has_ldrexd();
	uint64_t found;

	/* Then there may be several CPUs, for all we know. */
	if (!HAS_GETAUXVAL)
		return cas64(object, 0, 0);
	ras_fallback_barrier();
	{
		register volatile uint64_t *r0 __asm__("r0") = object;
		register uint64_t r2 __asm__("r2");

		if (exclusive)
			__asm__ __volatile__(LDREXD_R0_TO_R2_R3 : "=&r"(r2) : "r"(r0) : "memory");
		else
			__asm__ __volatile__("ldm r0, {r2, r3}" : "=&r"(r2) : "r"(r0) : "memory");
		found = r2;
	}
	ras_fallback_barrier();
	return found;
}

#endif

#endif /* RAS_NATIVE_H */
