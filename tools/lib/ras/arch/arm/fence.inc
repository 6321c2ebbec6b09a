/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * GCC calls this twice for one atomic load, so it cannot afford to look at the
 * mode. With one CPU, the kernel's helper is a bare return. From ARMv6 on, the
 * kernel may have no helpers.
 */
#define KUSER_MEMORY_BARRIER 0xffff0fa0

.macro KUSER_FENCE name
	.syntax unified
	.arm
	.balign 4
	.type \name, %function
\name :
#if __ARM_ARCH >= 7
	dmb	ish
	bx	lr
#elif __ARM_ARCH == 6
	mcr	p15, 0, r0, c7, c10, 5
	bx	lr
#else
	ldr	pc, 1f
1:	.long	KUSER_MEMORY_BARRIER
#endif
	.size \name, . - \name
.endm
