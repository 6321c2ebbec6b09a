/* SPDX-License-Identifier: GPL-2.0 */
/* See schemes.h. A page of their own lets a test drop them. */
#include "label.S"

	.syntax unified
	.arm

.macro ADD_ONE
	ldr	r2, [r0]
	add	r2, r2, #1
	str	r2, [r0]
.endm

.macro CLAIM
	ldr	r2, [r0]
	cmp	r2, #0
	streq	r1, [r0]
.endm

.macro RETURN value
	mov	r0, \value
	bx	lr
.endm

	FUNCTION single_add, 4096
	ADD_ONE
	LABEL single_add_end
	RETURN	#1

	FUNCTION single_claim
	CLAIM
	LABEL single_claim_end
	RETURN	r2

	FUNCTION aligned_add, 16
	nop
	ADD_ONE
	RETURN	#1

	FUNCTION aligned_claim, 16
	nop
	CLAIM
	RETURN	r2
	.balign 16, 0
	LABEL aligned_end

.macro COUNT_ENTRY entries
	ldr	r3, [\entries]
	add	r3, r3, #1
	str	r3, [\entries]
	cmp	r3, #1
	bne	9f
.endm

	FUNCTION probe_syscall
	push	{r7, lr}
	mov	r7, r1
	mov	r1, r0
	mov	r0, r2
	b	probe_syscall_start
	/* A system call restarted from the rewound PC would come here. */
	.inst	0xe7f000f0
	LABEL probe_syscall_start
	COUNT_ENTRY r1
	svc	0
	nop
	LABEL probe_syscall_end
9:	pop	{r7, lr}
	bx	lr

	FUNCTION probe_spin
	COUNT_ENTRY r0
1:	subs	r1, r1, #1
	bne	1b
	LABEL probe_spin_end
9:	bx	lr

	FUNCTION probe_load
	COUNT_ENTRY r0
	ldr	r3, [r1]
	LABEL probe_load_end
9:	bx	lr

	FUNCTION single_add_then_load
	ADD_ONE
	LABEL single_add_then_load_end
	ldr	r2, [r1]
	bx	lr

	FUNCTION fill_pair
	mov	r3, r1
	LABEL fill_pair_start
	ldr	r1, [r0]
	str	r2, [r0]
	LABEL fill_pair_second
	str	r2, [r3]
	LABEL fill_pair_end
	RETURN	r1

	FUNCTION undefined
	.inst	0xe7f000f0
	nop
	bx	lr

	.fpu vfp
	FUNCTION load_s0
	vmov	s0, r0
	bx	lr

	FUNCTION store_s0_if
	ldr	r2, [r0]
	cmp	r2, r1
	bne	1f
	vstr	s0, [r0]
	LABEL store_s0_if_end
	RETURN	#1
1:	RETURN	#0

	.balign 4096, 0
