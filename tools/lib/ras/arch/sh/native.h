/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What is atomic on any kernel. Every uniprocessor one restarts gUSA. That is
 * not atomic between CPUs, but those that come several to a chip are SH-4A, with
 * movli.l and movco.l. These are given as numbers, so as to assemble for SH-3.
 */
#ifndef RAS_NATIVE_H
#define RAS_NATIVE_H

#include <asm/cpu-features.h>
#include <stdbool.h>
#include <stdint.h>

#include "auxv.h"

#define ARCH_EMULATES_LLSC 0

#define SYNCO		".short 0x00ab\n\t"
#define MOVLI_R4_TO_R0	".short 0x0463\n\t"
#define MOVCO_R0_TO_R4	".short 0x0473\n\t"

static inline bool has_llsc(void)
{
#ifdef __SH4A__
	return true;
#else
	return getauxval(AT_HWCAP) & CPU_HAS_LLSC;
#endif
}

static inline void ras_fallback_barrier(void)
{
	if (has_llsc())
		__asm__ __volatile__(SYNCO : : : "memory");
}

static inline uint32_t llsc_cas(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	register volatile uint32_t *r4 __asm__("r4") = word;
	uint32_t found;

	__asm__ __volatile__(SYNCO
			     "1:" MOVLI_R4_TO_R0
			     "mov	r0, %[found]\n\t"
			     "cmp/eq	%[expected], r0\n\t"
			     "bf	2f\n\t"
			     "mov	%[desired], r0\n\t"
			     MOVCO_R0_TO_R4
			     "bf	1b\n"
			     "2:" SYNCO
			     : [found] "=&r"(found)
			     : "r"(r4), [expected] "r"(expected), [desired] "r"(desired)
			     : "r0", "t", "memory");
	return found;
}

static inline uint32_t gusa_cas(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	uint32_t found;

	/* mova can name only a multiple of four, and label 2 is one. */
	__asm__ __volatile__("mova	2f, r0\n\t"
			     ".balign	4\n\t"
			     "mov	r15, r1\n\t"
			     "mov	#(1f - 2f), r15\n"
			     "1: mov.l	@%[word], %[found]\n\t"
			     "cmp/eq	%[expected], %[found]\n\t"
			     "bf	2f\n\t"
			     "mov.l	%[desired], @%[word]\n"
			     "2: mov	r1, r15"
			     : [found] "=&r"(found)
			     : [word] "r"(word), [expected] "r"(expected), [desired] "r"(desired)
			     : "r0", "r1", "t", "memory");
	return found;
}

static __attribute__((__noinline__, __unused__))
bool ras_fallback_try_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	if (has_llsc())
		return llsc_cas(word, expected, desired) == expected;
	return gusa_cas(word, expected, desired) == expected;
}

#endif /* RAS_NATIVE_H */
