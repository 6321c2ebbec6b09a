/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * MIPS I and later. The object is at a0. Where nothing is left to do after it,
 * the store is in the return's delay slot: a thread never resumes between the two.
 *
 * No register is used by the instruction after its load. The test of the mode
 * hides in the delay of the object's load, and so is part of the site. The
 * instruction after it runs in every mode, and may change no argument. No branch
 * goes backwards, which keeps clear of the R5900's short-loop erratum.
 *
 * Eight bytes are read into v0 and v1.
 */
#include "sites.inc"

#ifndef __PIC__
	.option pic0
#endif
	.set noreorder
	.set nomacro

.macro LOAD_DELAY
#if __mips < 2
	nop
#endif
.endm

/* t0 is the mode, one instruction after this. */
.macro ENTER name, fallback
	.balign 4
#ifdef __PIC__
	.type \name\()_offsets, %object
	.size \name\()_offsets, 8
\name\()_offsets:
	.long	ras_mode - . - 8
	.long	\fallback - . - 4
#endif
\name :
	.cfi_startproc
#ifdef __PIC__
	lw	$t0, -8($t9)
	LOAD_DELAY
	addu	$t0, $t0, $t9
	lw	$t0, 0($t0)
#else
	lui	$t0, %hi(ras_mode)
	lw	$t0, %lo(ras_mode)($t0)
#endif
.endm

.macro TEST_MODE name
	blez	$t0, .L\name\()_slow
.endm

.macro LEAVE name, fallback
.L\name\()_slow:
#ifdef __PIC__
	lw	$t1, -4($t9)
	beqz	$t0, ras_first_call
	 addu	$t1, $t1, $t9
	jr	$t1
	 move	$t9, $t1
#else
	lui	$t9, %hi(\name)
	beqz	$t0, ras_first_call
	 addiu	$t9, $t9, %lo(\name)
	j	\fallback
	 nop
#endif
	.cfi_endproc
	.size \name, . - \name
.endm

/* Calls @set_up, and then the function at t9 again. */
.macro FIRST_CALL set_up
	.type ras_first_call, %function
ras_first_call:
	.cfi_startproc
	addiu	$sp, $sp, -40
	.cfi_def_cfa_offset 40
	.set .Lslot, 16
	.irp register, $a0, $a1, $a2, $a3, $t9, $ra
	sw	\register, .Lslot($sp)
	.set .Lslot, .Lslot + 4
	.endr
	.cfi_rel_offset $ra, 36
#ifdef __PIC__
	bal	1f
	 nop
1:	lui	$gp, %hi(_gp_disp)
	addiu	$gp, $gp, %lo(_gp_disp)
	addu	$gp, $gp, $ra
	lw	$t9, %got(\set_up)($gp)
	LOAD_DELAY
	jalr	$t9
#else
	jal	\set_up
#endif
	 nop
	.irp register, $ra, $t9, $a3, $a2, $a1, $a0
	.set .Lslot, .Lslot - 4
	lw	\register, .Lslot($sp)
	.endr
	jr	$t9
	 addiu	$sp, $sp, 40
	.cfi_endproc
	.size ras_first_call, . - ras_first_call
.endm

/* Always one instruction. */
.macro ZERO_EXTEND n, to, from
	.if \n < 4
	andi	\to, \from, (1 << (8 * \n)) - 1
	.else
	move	\to, \from
	.endif
.endm

.macro TRUNCATE n, register
	.if \n < 4
	ZERO_EXTEND \n, \register, \register
	.endif
.endm

.macro UPDATE_NARROW name, n, op, result, operand = $a1
	.ifc \result, old
	RAS_UPDATE \name, \n, \op, 0($a0), $v0, $t1, \operand, loaded="TEST_MODE \name", returns=1
	.else
	RAS_UPDATE \name, \n, \op, 0($a0), $v0, $v0, \operand, loaded="TEST_MODE \name", \
		computed="TRUNCATE \n, $v0", returns=1
	.endif
.endm

.macro STEP name, by
	UPDATE_NARROW \name, 4, add, new, \by
.endm

.macro EXCHANGE_NARROW name, n
	RAS_EXCHANGE \name, \n, 0($a0), $v0, $a1, loaded="TEST_MODE \name; nop", returns=1
.endm

.macro TEST_AND_SET name, unused
	.set .Lset, __GCC_ATOMIC_TEST_AND_SET_TRUEVAL
	RAS_EXCHANGE \name, 1, 0($a0), $v0, $t1, \
		loaded="TEST_MODE \name; li $t1, .Lset; sltu $v0, $zero, $v0", returns=1
.endm

.macro VAL_CAS_NARROW name, n, expected = $a1, desired = $a2
	RAS_COMPARE \name, \n, 0($a0), $v0, $t2, \desired, \
		loaded="TEST_MODE \name; ZERO_EXTEND \n, $t2, \expected", slot=nop, returns=1
	jr	$ra
	 nop
.endm

.macro INTERLOCKED_CAS name, unused
	VAL_CAS_NARROW \name, 4, $a2, $a1
.endm

.macro BOOL_CAS_NARROW name, n
	RAS_COMPARE \name, \n, 0($a0), $t1, $t2, $a2, \
		loaded="TEST_MODE \name; ZERO_EXTEND \n, $t2, $a1", slot="li $v0, 1", returns=1
	jr	$ra
	 li	$v0, 0
.endm

.macro C11_CAS_NARROW name, n
	RAS_READ \n, $t2, 0($a1)
	RAS_COMPARE \name, \n, 0($a0), $t1, $t2, $a2, \
		loaded="TEST_MODE \name; li $v0, 1", slot=nop, returns=1
	RAS_WRITE \n, $t1, 0($a1)
	jr	$ra
	 li	$v0, 0
.endm

.macro LOAD_NARROW name, n
	RAS_READ \n, $v0, 0($a0)
	TEST_MODE \name
	 nop
	jr	$ra
	 nop
.endm

.macro STORE_NARROW name, n, value = $a1
	LOAD_DELAY
	TEST_MODE \name
	 nop
	jr	$ra
	 RAS_WRITE \n, \value, 0($a0)
.endm

.macro CLEAR_NARROW name, n
	STORE_NARROW \name, \n, $zero
.endm

.macro FENCE name, unused
	LOAD_DELAY
	TEST_MODE \name
	 nop
	jr	$ra
	 nop
.endm

.macro UPDATE_WIDE name, n, op, result
	.ifc \result, old
	RAS_UPDATE_8 \name, \op, $v1, $t1, $t2, $t3, $a2, $a3, loaded="TEST_MODE \name", returns=1
	.else
	RAS_UPDATE_8 \name, \op, $v1, $t1, $t2, $t3, $a2, $a3, loaded="TEST_MODE \name"
	move	$v0, $t1
	jr	$ra
	 move	$v1, $t2
	.endif
.endm

.macro EXCHANGE_WIDE name, n
	RAS_EXCHANGE_8 \name, $v1, $a2, $a3, loaded="TEST_MODE \name", returns=1
.endm

/* The desired value comes on the stack. */
.macro VAL_CAS_WIDE name, n
	lw	$t2, 16($sp)
	RAS_COMPARE_8 \name, $v1, $a2, $a3, $t2, $t3, loaded="TEST_MODE \name", \
		slot0="lw $t3, 20($sp)", slot1=nop, returns=1
	jr	$ra
	 nop
.endm

/* v0 is the kernel's until the second store, so the result can only follow that. */
.macro BOOL_CAS_WIDE name, n
	lw	$t2, 16($sp)
	RAS_COMPARE_8 \name, $v1, $a2, $a3, $t2, $t3, loaded="TEST_MODE \name", \
		slot0="lw $t3, 20($sp)", slot1=nop, stored="jr $ra; li $v0, 1"
	jr	$ra
	 li	$v0, 0
.endm

.macro C11_CAS_WIDE name, n
	lw	$t2, 0($a1)
	RAS_COMPARE_8 \name, $v1, $t2, $t3, $a2, $a3, loaded="TEST_MODE \name", \
		slot0="lw $t3, 4($a1); LOAD_DELAY", slot1=nop, stored="jr $ra; li $v0, 1"
	sw	$v0, 0($a1)
	sw	$v1, 4($a1)
	jr	$ra
	 li	$v0, 0
.endm

.macro LOAD_WIDE name, n
	RAS_LOAD_8 \name, $v0, $v1, $a0, loaded="TEST_MODE \name"
	jr	$ra
	 nop
.endm

.macro STORE_WIDE name, n, first = $a2, second = $a3
	RAS_STORE_8 \name, \first, \second, loaded="TEST_MODE \name; nop", returns=1
.endm

.macro CLEAR_WIDE name, n
	STORE_WIDE \name, \n, $zero, $zero
.endm
