// SPDX-License-Identifier: GPL-2.0 OR MIT
/* ll, sc and sync, which the kernel emulates on a CPU that lacks them. */
#include "internal.h"

#if __mips < 2
#define ALLOW_LLSC ".set mips2\n\t"
#else
#define ALLOW_LLSC ""
#endif

void ras_fallback_barrier(void)
{
	__asm__ __volatile__(".set push\n\t" ALLOW_LLSC "sync\n\t.set pop" : : : "memory");
}

static uint32_t llsc_cas(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	uint32_t found, stored;

	__asm__ __volatile__(".set	push\n\t"
			     ".set	noreorder\n\t"
			     ALLOW_LLSC
			     "1: ll	%[found], 0(%[word])\n\t"
			     "move	%[stored], %[desired]\n\t"
			     "bne	%[found], %[expected], 2f\n\t"
			     " nop\n\t"
			     "sc	%[stored], 0(%[word])\n\t"
			     "nop\n\t"
			     "beqz	%[stored], 1b\n\t"
			     " nop\n"
			     "2: .set	pop"
			     : [found] "=&r"(found), [stored] "=&r"(stored)
			     : [word] "r"(word), [expected] "r"(expected), [desired] "r"(desired)
			     : "memory");
	return found;
}

uint32_t ras_fallback_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	/* A stock kernel's emulated sc succeeds even after a handler has changed the word. */
	bool hold_off_signals = __mips < 2 && !ras_kernel_features();
	struct ras_sigset signals;
	uint32_t found;

	if (hold_off_signals)
		ras_block_signals(&signals);
	ras_slow_barrier();
	found = llsc_cas(word, expected, desired);
	ras_slow_barrier();
	if (hold_off_signals)
		ras_restore_signals(&signals);
	return found;
}
