/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * SH-3 and later. The object is at r4. Where nothing is left to do after it, the
 * store is in the return's delay slot: a thread never resumes between the two.
 *
 * Eight bytes are read into r0 and r1, in the order of memory; r0 is what the
 * kernel puts back between two stores.
 */

.macro ENTER name, fallback
	.balign 4
\name :
	.cfi_startproc
	mova	.L\name\()_table, r0
	mov.l	@r0, r1
	mov.l	@(r0, r1), r1
	cmp/pl	r1
	bf	.L\name\()_slow
.endm

/* The other two modes are indices into the table. */
.macro LEAVE name, fallback
.L\name\()_slow:
	add	r0, r1
	mov.l	@(8, r1), r1
	add	r0, r1
	jmp	@r1
	 nop
	.cfi_endproc
	.size \name, . - \name
	.balign 4
.L\name\()_table:
	.long	ras_mode - .L\name\()_table
	.long	\fallback - .L\name\()_table
	.long	ras_first_call - .L\name\()_table
	.long	\name - .L\name\()_table
.endm

/* Calls @set_up, and then the function whose table is at r0 again. */
.macro FIRST_CALL set_up
	.type ras_first_call, %function
ras_first_call:
	.cfi_startproc
	sts.l	pr, @-r15
	.cfi_adjust_cfa_offset 4
	.cfi_rel_offset pr, 0
	.irp register, r0, r4, r5, r6, r7
	mov.l	\register, @-r15
	.cfi_adjust_cfa_offset 4
	.endr
	mov.l	2f, r1
	bsrf	r1
	 nop
1:	.irp register, r7, r6, r5, r4, r0
	mov.l	@r15+, \register
	.cfi_adjust_cfa_offset -4
	.endr
	lds.l	@r15+, pr
	.cfi_adjust_cfa_offset -4
	.cfi_restore pr
	mov.l	@(12, r0), r1
	add	r0, r1
	jmp	@r1
	 nop
	.cfi_endproc
	.size ras_first_call, . - ras_first_call
	.balign 4
2:	.long	\set_up - 1b
.endm

/* Between a register and @n bytes of memory. A load extends the sign. */
.macro MOVE n, from, to
	.if \n == 1
	mov.b	\from, \to
	.elseif \n == 2
	mov.w	\from, \to
	.else
	mov.l	\from, \to
	.endif
.endm

/* With extu or exts. */
.macro EXTEND instruction, n, from, to
	.if \n == 1
	\instruction\().b \from, \to
	.elseif \n == 2
	\instruction\().w \from, \to
	.else
	.ifnc \from, \to
	mov	\from, \to
	.endif
	.endif
.endm

.macro APPLY op, operand, value
	.ifc \op, nand
	and	\operand, \value
	not	\value, \value
	.else
	\op	\operand, \value
	.endif
.endm

.macro RETURN_AND_STORE name, n, value
	rts
	RAS_SITE_END \name
	 MOVE	\n, \value, @r4
.endm

.macro UPDATE_NARROW name, n, op, result, operand = r5
	RAS_SITE_BEGIN \name
	.ifc \result, old
	MOVE	\n, @r4, r1
	EXTEND	extu, \n, r1, r0
	APPLY	\op, \operand, r1
	RETURN_AND_STORE \name, \n, r1
	.else
	MOVE	\n, @r4, r0
	APPLY	\op, \operand, r0
	EXTEND	extu, \n, r0, r0
	RETURN_AND_STORE \name, \n, r0
	.endif
.endm

.macro STEP name, by
	UPDATE_NARROW \name, 4, add, new, #\by
.endm

.macro EXCHANGE_NARROW name, n
	RAS_SITE_BEGIN \name
	MOVE	\n, @r4, r0
	EXTEND	extu, \n, r0, r0
	RETURN_AND_STORE \name, \n, r5
.endm

.macro TEST_AND_SET name, unused
	mov	#(__GCC_ATOMIC_TEST_AND_SET_TRUEVAL ^ 0x80) - 0x80, r2
	RAS_SITE_BEGIN \name
	mov.b	@r4, r0
	tst	r0, r0
	movt	r0
	xor	#1, r0
	RETURN_AND_STORE \name, 1, r2
.endm

/* Returns from the site on a match; else goes on, with what it found in r1. */
.macro CAS name, n, expected, desired, result
	RAS_SITE_BEGIN \name
	MOVE	\n, @r4, r1
	cmp/eq	\expected, r1
	.ifc \result, old
	EXTEND	extu, \n, r1, r0
	.else
	movt	r0
	.endif
	bf	1f
	RETURN_AND_STORE \name, \n, \desired
1:
.endm

.macro SYNC_CAS name, n, expected, desired, result
	EXTEND	exts, \n, \expected, \expected
	CAS	\name, \n, \expected, \desired, \result
	FENCE
.endm

.macro VAL_CAS_NARROW name, n
	SYNC_CAS \name, \n, r5, r6, old
.endm

.macro INTERLOCKED_CAS name, unused
	SYNC_CAS \name, 4, r6, r5, old
.endm

.macro BOOL_CAS_NARROW name, n
	SYNC_CAS \name, \n, r5, r6, bool
.endm

.macro C11_CAS_NARROW name, n
	MOVE	\n, @r5, r2
	CAS	\name, \n, r2, r6, bool
	rts
	 MOVE	\n, r1, @r5
.endm

.macro LOAD_NARROW name, n
	.if \n == 4
	rts
	 mov.l	@r4, r0
	.else
	MOVE	\n, @r4, r0
	rts
	 EXTEND	extu, \n, r0, r0
	.endif
.endm

.macro STORE_NARROW name, n
	rts
	 MOVE	\n, r5, @r4
.endm

.macro CLEAR_NARROW name, n
	mov	#0, r5
	STORE_NARROW \name, \n
.endm

.macro FENCE name, unused
	rts
	 nop
.endm

.macro BEGIN_WIDE name
	RAS_SITE_BEGIN \name, two_stores=1
	mov.l	@r4, r0
	mov.l	@(4, r4), r1
.endm

.macro COMMIT_WIDE name, first, second
	mov.l	\first, @r4
	mov.l	\second, @(4, r4)
	RAS_SITE_END \name
.endm

.macro COMMIT_WIDE_AND_RETURN name, first, second
	mov.l	\first, @r4
	rts
	RAS_SITE_END \name
	 mov.l	\second, @(4, r4)
.endm

.macro WITH_CARRY instruction
	clrt
#ifdef __BIG_ENDIAN__
	\instruction r6, r3
	\instruction r5, r2
#else
	\instruction r5, r2
	\instruction r6, r3
#endif
.endm

.macro UPDATE_WIDE name, n, op, result
	BEGIN_WIDE \name
	mov	r0, r2
	mov	r1, r3
	.ifc \op, add
	WITH_CARRY addc
	.else
	.ifc \op, sub
	WITH_CARRY subc
	.else
	APPLY	\op, r5, r2
	APPLY	\op, r6, r3
	.endif
	.endif
	.ifc \result, old
	COMMIT_WIDE_AND_RETURN \name, r2, r3
	.else
	COMMIT_WIDE \name, r2, r3
	mov	r2, r0
	rts
	 mov	r3, r1
	.endif
.endm

.macro EXCHANGE_WIDE name, n
	BEGIN_WIDE \name
	COMMIT_WIDE_AND_RETURN \name, r5, r6
.endm

/* Goes to the next "1" on a mismatch. T tells the two apart. */
.macro CAS_WIDE name, expected0, expected1, desired0, desired1
	BEGIN_WIDE \name
	cmp/eq	\expected0, r0
	bf	1f
	cmp/eq	\expected1, r1
	bf	1f
	COMMIT_WIDE \name, \desired0, \desired1
.endm

/* Only the ABI without an FPU splits the desired value between r7 and the stack. */
.macro SYNC_CAS_WIDE name
#ifdef __SH_FPU_ANY__
	mov.l	@r15, r7
	mov.l	@(4, r15), r3
#else
	mov.l	@r15, r3
#endif
	CAS_WIDE \name, r5, r6, r7, r3
.endm

.macro VAL_CAS_WIDE name, n
	SYNC_CAS_WIDE \name
1:	rts
	 nop
.endm

.macro BOOL_CAS_WIDE name, n
	SYNC_CAS_WIDE \name
1:	rts
	 movt	r0
.endm

.macro C11_CAS_WIDE name, n
	mov.l	@r5, r2
	mov.l	@(4, r5), r3
	CAS_WIDE \name, r2, r3, r6, r7
	rts
	 mov	#1, r0
1:	mov.l	r0, @r5
	mov.l	r1, @(4, r5)
	rts
	 mov	#0, r0
.endm

/* No store: the restart is what keeps the two halves together. */
.macro LOAD_WIDE name, n
	RAS_SITE_BEGIN \name
	mov.l	@r4, r0
	rts
	RAS_SITE_END \name
	 mov.l	@(4, r4), r1
.endm

.macro STORE_WIDE name, n
	RAS_SITE_BEGIN \name, two_stores=1
	mov.l	@r4, r0
	COMMIT_WIDE_AND_RETURN \name, r5, r6
.endm

.macro CLEAR_WIDE name, n
	mov	#0, r5
	mov	#0, r6
	STORE_WIDE \name, \n
.endm
