/* SPDX-License-Identifier: GPL-2.0 */
/*
 * int tst(int *word, int value), which /dev/tst maps into user space.
 *
 * Returns the old word, and stores value only if that was 0. Any exception
 * overwrites k1: before the comparison that sends the routine round again, and
 * after it the store faults and the kernel does. MIPS I only.
 */
#include <asm/asm.h>
#include <asm/regdef.h>

	.text
	.set	push
	.set	mips1
	.set	noreorder
	.balign	4
	.globl	ras_tst_routine
	.type	ras_tst_routine, @function
ras_tst_routine:
1:	move	k1, a0
	lw	v0, 0(a0)
	nop
	bnez	v0, 2f
	 nop
	bne	k1, a0, 1b
	 nop
	sw	a1, 0(k1)
2:	jr	ra
	 nop
3:	.size	ras_tst_routine, 3b - 1b
	.set	pop

	.section .rodata
	.balign	4
EXPORT(ras_tst_size)
	.word	3b - 1b
