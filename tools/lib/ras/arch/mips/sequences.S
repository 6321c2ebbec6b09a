/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * MIPS I: a sequence to a granule, with the store in the return's delay slot.
 *
 * The test of ras_sequences_on is part of each sequence, because there it hides
 * in the load and branch delays. No loaded register is used by the instruction
 * after its load.
 */
#include "ras-asm.h"

#define GRANULE 64

	.text
	.set noreorder
	.set nomacro

/* t0 is the flag one instruction after this. */
#ifdef __PIC__
#define LOAD_FLAG_BYTES 24
.macro LOAD_FLAG
	lui	$t8, %hi(_gp_disp)
	addiu	$t8, $t8, %lo(_gp_disp)
	addu	$t8, $t8, $t9
	lw	$t0, %got(ras_sequences_on)($t8)
	nop
	lw	$t0, 0($t0)
.endm
#else
#define LOAD_FLAG_BYTES 8
.macro LOAD_FLAG
	lui	$t0, %hi(ras_sequences_on)
	lw	$t0, %lo(ras_sequences_on)($t0)
.endm
#endif

.macro PRIMITIVE name
	.globl ras_\name
	.hidden ras_\name
	RAS_SEQUENCE ras_\name
	LOAD_FLAG
.endm

.macro PRIMITIVE_END name
	RAS_SEQUENCE_END ras_\name
	.if . - ras_\name > GRANULE
	.error "the sequence does not fit in its granule"
	.endif
.endm

/* This one fetches its operand from memory, and then runs into the range. */
	.balign GRANULE
	.skip GRANULE - LOAD_FLAG_BYTES - 4
	.type ras_c11_cas32, %function
ras_c11_cas32:
	LOAD_FLAG
	lw	$t2, 0($a1)
	.size ras_c11_cas32, . - ras_c11_cas32

	RAS_RANGE_BEGIN ras_library_range, GRANULE

	RAS_SEQUENCE ras_sequence_c11_cas32
	lw	$t1, 0($a0)
	beqz	$t0, .Lslow_c11_cas32
	 li	$v0, 1
	bne	$t1, $t2, .Lreport_mismatch
	 nop
	jr	$ra
	 sw	$a2, 0($a0)
	RAS_SEQUENCE_END ras_sequence_c11_cas32

	PRIMITIVE fetch_add32
	lw	$v0, 0($a0)
	beqz	$t0, .Lslow_fetch_add32
	 addu	$t1, $v0, $a1
	jr	$ra
	 sw	$t1, 0($a0)
	PRIMITIVE_END fetch_add32

.macro ADD_FETCH name, addend
	PRIMITIVE \name
	lw	$v0, 0($a0)
	beqz	$t0, .Lslow_\name
	 addu	$v0, $v0, \addend
	jr	$ra
	 sw	$v0, 0($a0)
	PRIMITIVE_END \name
.endm

	ADD_FETCH add_fetch32, $a1
	ADD_FETCH increment32, 1
	ADD_FETCH decrement32, -1

	PRIMITIVE exchange32
	lw	$v0, 0($a0)
	beqz	$t0, .Lslow_exchange32
	 nop
	jr	$ra
	 sw	$a1, 0($a0)
	PRIMITIVE_END exchange32

.macro COMPARE_AND_SWAP name, expected, desired
	PRIMITIVE \name
	lw	$v0, 0($a0)
	beqz	$t0, .Lslow_\name
	 nop
	bne	$v0, \expected, .Lreturn
	 nop
	jr	$ra
	 sw	\desired, 0($a0)
	PRIMITIVE_END \name
.endm

	COMPARE_AND_SWAP cas32, $a1, $a2
	COMPARE_AND_SWAP interlocked_cas32, $a2, $a1

	PRIMITIVE bool_cas32
	lw	$t1, 0($a0)
	beqz	$t0, .Lslow_bool_cas32
	 nop
	bne	$t1, $a1, .Lreturn_false
	 li	$v0, 1
	jr	$ra
	 sw	$a2, 0($a0)
	PRIMITIVE_END bool_cas32

	/* No store: the restart is what keeps the two halves together. */
	PRIMITIVE load64
	lw	$v0, 0($a0)
	beqz	$t0, .Lslow_load64
	 lw	$v1, 4($a0)
	jr	$ra
	 nop
	PRIMITIVE_END load64

	RAS_RANGE_END ras_library_range

	.type ras_leave_range, %function
ras_leave_range:
.Lreport_mismatch:
	sw	$t1, 0($a1)
.Lreturn_false:
	move	$v0, $zero
.Lreturn:
	jr	$ra
	 nop

	.irp name, fetch_add32, add_fetch32, increment32, decrement32, exchange32, \
		cas32, interlocked_cas32, bool_cas32, c11_cas32, load64
.Lslow_\name:
#ifdef __PIC__
	lw	$t9, %got(ras_slow_\name)($t8)
	nop
	jr	$t9
#else
	j	ras_slow_\name
#endif
	 nop
	.endr
	.size ras_leave_range, . - ras_leave_range

#include "exports.h"
	EXPORT ras_bool_cas32, __sync_bool_compare_and_swap_4
	EXPORT ras_c11_cas32, __atomic_compare_exchange_4

	.section .note.GNU-stack, "", %progbits
