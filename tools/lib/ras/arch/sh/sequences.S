/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * SH-3: a restart point every four instructions. Load, operation, return and
 * store fill a granule, with the store in the delay slot. Fetch-and-add and
 * compare-and-swap need a fifth instruction, so their store ends one granule
 * and their return takes the next.
 */
#include "ras-asm.h"

	.text

.macro BEGIN_PRIMITIVE name
	.globl ras_\name
	.hidden ras_\name
	.type ras_\name, %function
ras_\name:
#ifdef __PIC__
	mova	.Lflag, r0
	mov.l	@r0, r1
	mov.l	@(r0, r1), r1
#else
	mov.l	.Lflag, r1
	mov.l	@r1, r1
#endif
	tst	r1, r1
.endm

.macro JUMP_TO_SLOW name
	mov.l	2f, r1
	braf	r1
	 nop
1:	.balign 4
2:	.long	ras_slow_\name - 1b
.endm

	.balign 4
	.irp name, add_fetch32, increment32, decrement32, exchange32, cas32, \
		interlocked_cas32, load64
	BEGIN_PRIMITIVE \name
	bf	ras_sequence_\name
	JUMP_TO_SLOW \name
	.size ras_\name, . - ras_\name
	.endr

.Lslow_fetch_add32:
	JUMP_TO_SLOW fetch_add32

/*
 * Fetch-and-add runs straight into the range, and its branch stands where
 * padding would have to. So its test must end at a granule boundary.
 */
	.balign 8
#ifndef __PIC__
	.skip 2
#endif
	BEGIN_PRIMITIVE fetch_add32
	.size ras_fetch_add32, . - ras_fetch_add32

	RAS_RANGE_BEGIN ras_library_range, 8

	RAS_SEQUENCE ras_sequence_fetch_add32
	bt	.Lslow_fetch_add32
	mov.l	@r4, r0
	add	r5, r0
	mov.l	r0, @r4
	rts
	 sub	r5, r0
	RAS_SEQUENCE_END ras_sequence_fetch_add32

.macro ADD_FETCH name, addend
	RAS_SEQUENCE ras_sequence_\name
	mov.l	@r4, r0
	add	\addend, r0
	rts
	 mov.l	r0, @r4
	RAS_SEQUENCE_END ras_sequence_\name
.endm

	ADD_FETCH add_fetch32, r5
	ADD_FETCH increment32, #1
	ADD_FETCH decrement32, #-1

	RAS_SEQUENCE ras_sequence_exchange32
	mov.l	@r4, r0
	rts
	 mov.l	r5, @r4
	RAS_SEQUENCE_END ras_sequence_exchange32

	RAS_SEQUENCE ras_sequence_interlocked_cas32
	mov.l	@r4, r0
	cmp/eq	r6, r0
	bf	1f
	mov.l	r5, @r4
1:	rts
	 nop
	RAS_SEQUENCE_END ras_sequence_interlocked_cas32

	/* No store: the restart is what keeps the two halves together. */
	RAS_SEQUENCE ras_sequence_load64
	mov.l	@r4, r0
	rts
	 mov.l	@(4, r4), r1
	RAS_SEQUENCE_END ras_sequence_load64

	/* Must be last: its delay slot would otherwise be a restart point. */
	RAS_SEQUENCE ras_sequence_cas32
	mov.l	@r4, r0
	cmp/eq	r5, r0
	bf	1f
	rts
	RAS_RANGE_END ras_library_range
	 mov.l	r6, @r4
1:	rts
	 nop
	RAS_SEQUENCE_END ras_sequence_cas32

	.balign 4
.Lflag:
#ifdef __PIC__
	.long	ras_sequences_on - .
#else
	.long	ras_sequences_on
#endif

#include "exports.h"

	.section .note.GNU-stack, "", %progbits
