/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What is atomic on any kernel: ll, sc and sync, emulated if the CPU lacks them. */
#ifndef RAS_NATIVE_H
#define RAS_NATIVE_H

#include <stdbool.h>
#include <stdint.h>

#if __mips < 2 || defined(_MIPS_ARCH_R5900)
#define ARCH_EMULATES_LLSC 1
#define ALLOW_LLSC ".set mips2\n\t"
/* Keeps what traps out of other functions, for whoever audits a binary. */
#define NATIVE static __attribute__((__noinline__, __unused__))
#else
#define ARCH_EMULATES_LLSC 0
#define ALLOW_LLSC ""
#define NATIVE static inline
#endif

NATIVE void ras_fallback_barrier(void)
{
	__asm__ __volatile__(".set push\n\t" ALLOW_LLSC "sync\n\t.set pop" : : : "memory");
}

/* The caller loops, so there is no short backward branch to upset an R5900. */
NATIVE bool ras_fallback_try_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	uint32_t found, stored;

	ras_fallback_barrier();
	__asm__ __volatile__(".set	push\n\t"
			     ".set	noreorder\n\t"
			     ALLOW_LLSC
			     "ll	%[found], 0(%[word])\n\t"
			     "move	%[stored], $0\n\t"
			     "bne	%[found], %[expected], 1f\n\t"
			     " nop\n\t"
			     "move	%[stored], %[desired]\n\t"
			     "sc	%[stored], 0(%[word])\n\t"
			     "nop\n"
			     "1: .set	pop"
			     : [found] "=&r"(found), [stored] "=&r"(stored)
			     : [word] "r"(word), [expected] "r"(expected), [desired] "r"(desired)
			     : "memory");
	ras_fallback_barrier();
	return stored;
}

#endif /* RAS_NATIVE_H */
