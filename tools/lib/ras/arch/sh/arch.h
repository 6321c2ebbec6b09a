/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef RAS_ARCH_H
#define RAS_ARCH_H

#define ARCH_SIGNALS 64

static inline long arch_syscall(long number, long a, long b, long c, long d, long e, long f)
{
	register long r3 __asm__("r3") = number;
	register long r4 __asm__("r4") = a;
	register long r5 __asm__("r5") = b;
	register long r6 __asm__("r6") = c;
	register long r7 __asm__("r7") = d;
	register long r0 __asm__("r0") = e;
	register long r1 __asm__("r1") = f;

	/* An erratum of some SH-4 parts calls for five harmless instructions after a trapa. */
	__asm__ __volatile__("trapa #31\n\t"
			     ".rept 5\n\t"
			     "or r0, r0\n\t"
			     ".endr"
			     : "+r"(r0)
			     : "r"(r3), "r"(r4), "r"(r5), "r"(r6), "r"(r7), "r"(r1)
			     : "t", "memory");
	return r0;
}

#endif /* RAS_ARCH_H */
