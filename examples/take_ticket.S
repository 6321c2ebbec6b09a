/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * unsigned int take_ticket(volatile unsigned int *left);
 *
 * Returns how many tickets were left, and takes one unless that was 0.
 */
#include <ras-asm.h>

	.text
	.balign 4
	.globl take_ticket

#ifdef __thumb__
#define THUMB 1
	.thumb
#else
#define THUMB 0
#endif
	RAS_SEQUENCE take_ticket
	RAS_SITE_BEGIN ticket, thumb=THUMB
#if defined(__sh__)
	mov.l	@r4, r0
	tst	r0, r0
	bt	.Lreturn
	mov	r0, r1
	add	#-1, r1
	mov.l	r1, @r4
	RAS_SITE_END ticket
.Lreturn:
	rts
	 nop
#elif defined(__arm__)
	.syntax unified
	ldr	r1, [r0]		/* Not into r0: a restart needs the pointer. */
	subs	r2, r1, #1
	bcc	.Lreturn
	str	r2, [r0]
	RAS_SITE_END ticket
.Lreturn:
	movs	r0, r1
	bx	lr
#elif defined(__mips__)
	.set noreorder
	lw	$v0, 0($a0)
	nop				/* MIPS I does not wait for a load. */
	beqz	$v0, .Lreturn
	 addiu	$t0, $v0, -1
	sw	$t0, 0($a0)
	RAS_SITE_END ticket
.Lreturn:
	jr	$ra
	 nop
#endif
	RAS_SEQUENCE_END take_ticket

	.section .note.GNU-stack, "", %progbits
