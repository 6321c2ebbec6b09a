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
 * Eight bytes are read into v0 and v1, in the order of memory; v0 is what the
 * kernel puts back between two stores.
 */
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

.macro READ n, register, base
	.if \n == 1
	lbu	\register, 0(\base)
	.elseif \n == 2
	lhu	\register, 0(\base)
	.else
	lw	\register, 0(\base)
	.endif
.endm

.macro WRITE n, register, base
	.if \n == 1
	sb	\register, 0(\base)
	.elseif \n == 2
	sh	\register, 0(\base)
	.else
	sw	\register, 0(\base)
	.endif
.endm

/* Always one instruction. */
.macro ZERO_EXTEND n, to, from
	.if \n < 4
	andi	\to, \from, (1 << (8 * \n)) - 1
	.else
	move	\to, \from
	.endif
.endm

.macro APPLY op, to, old, operand
	.ifc \op, nand
	and	\to, \old, \operand
	nor	\to, \to, $zero
	.exitm
	.endif
	.ifc \op, add
	addu	\to, \old, \operand
	.exitm
	.endif
	.ifc \op, sub
	subu	\to, \old, \operand
	.exitm
	.endif
	\op	\to, \old, \operand
.endm

.macro BEGIN name, n, register
	RAS_SITE_BEGIN \name
	READ	\n, \register, $a0
	TEST_MODE \name
.endm

.macro RETURN_AND_STORE name, n, value
	jr	$ra
	RAS_SITE_END \name
	 WRITE	\n, \value, $a0
.endm

.macro UPDATE_NARROW name, n, op, result, operand = $a1
	BEGIN	\name, \n, $v0
	.ifc \result, old
	 APPLY	\op, $t1, $v0, \operand
	RETURN_AND_STORE \name, \n, $t1
	.else
	 APPLY	\op, $v0, $v0, \operand
	.if \n < 4
	ZERO_EXTEND \n, $v0, $v0
	.endif
	RETURN_AND_STORE \name, \n, $v0
	.endif
.endm

.macro STEP name, by
	UPDATE_NARROW \name, 4, addiu, new, \by
.endm

.macro EXCHANGE_NARROW name, n
	BEGIN	\name, \n, $v0
	 nop
	RETURN_AND_STORE \name, \n, $a1
.endm

.macro TEST_AND_SET name, unused
	BEGIN	\name, 1, $v0
	 li	$t1, __GCC_ATOMIC_TEST_AND_SET_TRUEVAL
	sltu	$v0, $zero, $v0
	RETURN_AND_STORE \name, 1, $t1
.endm

.macro VAL_CAS_NARROW name, n, expected = $a1, desired = $a2
	BEGIN	\name, \n, $v0
	 ZERO_EXTEND \n, $t2, \expected
	bne	$v0, $t2, 1f
	 nop
	RETURN_AND_STORE \name, \n, \desired
1:	jr	$ra
	 nop
.endm

.macro INTERLOCKED_CAS name, unused
	VAL_CAS_NARROW \name, 4, $a2, $a1
.endm

.macro BOOL_CAS_NARROW name, n
	BEGIN	\name, \n, $t1
	 ZERO_EXTEND \n, $t2, $a1
	bne	$t1, $t2, 1f
	 li	$v0, 1
	RETURN_AND_STORE \name, \n, $a2
1:	jr	$ra
	 li	$v0, 0
.endm

.macro C11_CAS_NARROW name, n
	READ	\n, $t2, $a1
	BEGIN	\name, \n, $t1
	 li	$v0, 1
	bne	$t1, $t2, 1f
	 nop
	RETURN_AND_STORE \name, \n, $a2
1:	WRITE	\n, $t1, $a1
	jr	$ra
	 li	$v0, 0
.endm

.macro LOAD_NARROW name, n
	READ	\n, $v0, $a0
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
	 WRITE	\n, \value, $a0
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

/* v1 may be used only by the second instruction after this. */
.macro BEGIN_WIDE name, two_stores = 1
	RAS_SITE_BEGIN \name, \two_stores
	lw	$v0, 0($a0)
	TEST_MODE \name
	 lw	$v1, 4($a0)
.endm

.macro COMMIT_WIDE name, first, second
	sw	\first, 0($a0)
	sw	\second, 4($a0)
	RAS_SITE_END \name
.endm

.macro COMMIT_WIDE_AND_RETURN name, first, second
	sw	\first, 0($a0)
	jr	$ra
	RAS_SITE_END \name
	 sw	\second, 4($a0)
.endm

/* Both halves are done; now the high one gets the low one's carry or borrow. */
.macro CARRY op, old_low, new_low, new_high
	.ifc \op, add
	sltu	$t3, \new_low, \old_low
	addu	\new_high, \new_high, $t3
	.endif
	.ifc \op, sub
	sltu	$t3, \old_low, \new_low
	subu	\new_high, \new_high, $t3
	.endif
.endm

.macro UPDATE_WIDE name, n, op, result
	BEGIN_WIDE \name
	APPLY	\op, $t1, $v0, $a2
	APPLY	\op, $t2, $v1, $a3
#ifdef __MIPSEB__
	CARRY	\op, $v1, $t2, $t1
#else
	CARRY	\op, $v0, $t1, $t2
#endif
	.ifc \result, old
	COMMIT_WIDE_AND_RETURN \name, $t1, $t2
	.else
	COMMIT_WIDE \name, $t1, $t2
	move	$v0, $t1
	jr	$ra
	 move	$v1, $t2
	.endif
.endm

.macro EXCHANGE_WIDE name, n
	BEGIN_WIDE \name
	COMMIT_WIDE_AND_RETURN \name, $a2, $a3
.endm

/* Goes to the next "1" on a mismatch. Loading t3 from @source fills a delay slot. */
.macro COMPARE_WIDE name, expected0, expected1, source
	BEGIN_WIDE \name
	bne	$v0, \expected0, 1f
	 lw	$t3, \source
	.ifc \expected1, $t3
	LOAD_DELAY
	.endif
	bne	$v1, \expected1, 1f
	 nop
.endm

/* The desired value comes on the stack. */
.macro VAL_CAS_WIDE name, n
	lw	$t2, 16($sp)
	COMPARE_WIDE \name, $a2, $a3, 20($sp)
	COMMIT_WIDE_AND_RETURN \name, $t2, $t3
1:	jr	$ra
	 nop
.endm

.macro BOOL_CAS_WIDE name, n
	lw	$t2, 16($sp)
	COMPARE_WIDE \name, $a2, $a3, 20($sp)
	COMMIT_WIDE \name, $t2, $t3
	jr	$ra
	 li	$v0, 1
1:	jr	$ra
	 li	$v0, 0
.endm

.macro C11_CAS_WIDE name, n
	lw	$t2, 0($a1)
	COMPARE_WIDE \name, $t2, $t3, 4($a1)
	COMMIT_WIDE \name, $a2, $a3
	jr	$ra
	 li	$v0, 1
1:	sw	$v0, 0($a1)
	sw	$v1, 4($a1)
	jr	$ra
	 li	$v0, 0
.endm

/* No store: the restart is what keeps the two halves together. */
.macro LOAD_WIDE name, n
	BEGIN_WIDE \name, 0
	RAS_SITE_END \name
	jr	$ra
	 nop
.endm

.macro STORE_WIDE name, n, first = $a2, second = $a3
	RAS_SITE_BEGIN \name, two_stores=1
	lw	$v0, 0($a0)
	TEST_MODE \name
	 nop
	COMMIT_WIDE_AND_RETURN \name, \first, \second
.endm

.macro CLEAR_WIDE name, n
	STORE_WIDE \name, \n, $zero, $zero
.endm
