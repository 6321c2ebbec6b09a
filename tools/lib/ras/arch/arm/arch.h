/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef RAS_ARCH_H
#define RAS_ARCH_H

#ifndef __ARM_EABI__
#error "libras supports only the EABI"
#endif

#define ARCH_SIGNALS 64

static inline long arch_syscall(long number, long a, long b, long c, long d, long e, long f)
{
	register long r7 __asm__("r7") = number;
	register long r0 __asm__("r0") = a;
	register long r1 __asm__("r1") = b;
	register long r2 __asm__("r2") = c;
	register long r3 __asm__("r3") = d;
	register long r4 __asm__("r4") = e;
	register long r5 __asm__("r5") = f;

	__asm__ __volatile__("svc 0"
			     : "+r"(r0)
			     : "r"(r7), "r"(r1), "r"(r2), "r"(r3), "r"(r4), "r"(r5)
			     : "memory");
	return r0;
}

#endif /* RAS_ARCH_H */
