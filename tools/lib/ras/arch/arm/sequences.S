/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * ARMv4T: there is no delay slot, so a sequence is padded at the front until
 * its store ends a granule. The return takes the next granule, where a restart
 * repeats nothing that matters. It is a bx, for the sake of Thumb callers.
 */
#include "ras-asm.h"

	.syntax unified
	.arm

	.data
	.balign 4
	.globl ras_switches, ras_switches_end
	.hidden ras_switches, ras_switches_end
ras_switches:

/*
 * Defines ras_<name> as a jump through a struct ras_switch: two instructions,
 * where testing a flag would take four.
 */
.macro PRIMITIVE name, fast
	.data
.Lswitch_\name:
	.long	ras_slow_\name, \fast
	.text
	.balign 4
	.globl ras_\name
	.hidden ras_\name
	.type ras_\name, %function
ras_\name:
	ldr	ip, 2f
1:	ldr	pc, [pc, ip]
2:	.long	.Lswitch_\name - (1b + 8)
	.size ras_\name, . - ras_\name
.endm

	.irp name, fetch_add32, add_fetch32, increment32, decrement32, exchange32, \
		cas32, interlocked_cas32
	PRIMITIVE \name, ras_sequence_\name
	.endr
	PRIMITIVE load64, ras_load_pair
	PRIMITIVE cas64, ras_enter_cas64

	.data
ras_switches_end:
	.text

/* With one CPU, nothing can come between the halves of an ldm. */
	.type ras_load_pair, %function
ras_load_pair:
	ldm	r0, {r0, r1}
	bx	lr
	.size ras_load_pair, . - ras_load_pair

/* Moving sp cannot be repeated, so it is done on either side of the range. */
	.type ras_enter_cas64, %function
ras_enter_cas64:
	push	{r4 - r7}
	add	ip, sp, #16
	ldm	ip, {r6, r7}
	b	ras_sequence_cas64
	.size ras_enter_cas64, . - ras_enter_cas64

	RAS_RANGE_BEGIN ras_library_range, 16

	RAS_SEQUENCE ras_sequence_fetch_add32
	nop
	ldr	r2, [r0]
	add	r3, r2, r1
	str	r3, [r0]
	mov	r0, r2
	bx	lr
	RAS_SEQUENCE_END ras_sequence_fetch_add32

.macro UPDATE_AND_FETCH name, operation, operand
	RAS_SEQUENCE ras_sequence_\name
	nop
	ldr	r2, [r0]
	\operation r2, r2, \operand
	str	r2, [r0]
	mov	r0, r2
	bx	lr
	RAS_SEQUENCE_END ras_sequence_\name
.endm

	UPDATE_AND_FETCH add_fetch32, add, r1
	UPDATE_AND_FETCH increment32, add, #1
	UPDATE_AND_FETCH decrement32, sub, #1

	RAS_SEQUENCE ras_sequence_exchange32
	nop
	nop
	ldr	r2, [r0]
	str	r1, [r0]
	mov	r0, r2
	bx	lr
	RAS_SEQUENCE_END ras_sequence_exchange32

.macro COMPARE_AND_SWAP name, expected, desired
	RAS_SEQUENCE ras_sequence_\name
	nop
	ldr	r3, [r0]
	cmp	r3, \expected
	streq	\desired, [r0]
	mov	r0, r3
	bx	lr
	RAS_SEQUENCE_END ras_sequence_\name
.endm

	COMPARE_AND_SWAP cas32, r1, r2
	COMPARE_AND_SWAP interlocked_cas32, r2, r1

	/* Must be last: it runs off the end of the range. */
	RAS_SEQUENCE ras_sequence_cas64
	ldm	r0, {r4, r5}
	cmp	r4, r2
	cmpeq	r5, r3
	stmeq	r0, {r6, r7}
	RAS_SEQUENCE_END ras_sequence_cas64

	RAS_RANGE_END ras_library_range

	.type ras_leave_cas64, %function
ras_leave_cas64:
	mov	r0, r4
	mov	r1, r5
	pop	{r4 - r7}
	bx	lr
	.size ras_leave_cas64, . - ras_leave_cas64

#include "exports.h"

	.section .note.GNU-stack, "", %progbits
