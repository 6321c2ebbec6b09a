/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * SH-3 and later. The object is at r4. Where nothing is left to do after it, the
 * store is in the return's delay slot: a thread never resumes between the two.
 *
 * Eight bytes are read into r0 and r1.
 */
#include "sites.inc"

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

.macro UPDATE_NARROW name, n, op, result, operand = r5
	.ifc \result, old
	RAS_UPDATE \name, \n, \op, @r4, r1, r1, \operand, loaded="EXTEND extu, \n, r1, r0", returns=1
	.else
	RAS_UPDATE \name, \n, \op, @r4, r0, r0, \operand, computed="EXTEND extu, \n, r0, r0", \
		returns=1
	.endif
.endm

.macro STEP name, by
	UPDATE_NARROW \name, 4, add, new, #\by
.endm

.macro EXCHANGE_NARROW name, n
	RAS_EXCHANGE \name, \n, @r4, r0, r5, loaded="EXTEND extu, \n, r0, r0", returns=1
.endm

.macro TEST_AND_SET name, unused
	mov	#(__GCC_ATOMIC_TEST_AND_SET_TRUEVAL ^ 0x80) - 0x80, r2
	RAS_EXCHANGE \name, 1, @r4, r0, r2, loaded="tst r0, r0; movt r0; xor #1, r0", returns=1
.endm

/* Returns from the site on a match; else goes on, with what it found in r1. */
.macro CAS name, n, expected, desired, result
	.ifc \result, old
	RAS_COMPARE \name, \n, @r4, r1, \expected, \desired, compared="EXTEND extu, \n, r1, r0", \
		returns=1
	.else
	RAS_COMPARE \name, \n, @r4, r1, \expected, \desired, compared="movt r0", returns=1
	.endif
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
	RAS_MOVE \n, @r5, r2
	CAS	\name, \n, r2, r6, bool
	rts
	 RAS_MOVE \n, r1, @r5
.endm

.macro LOAD_NARROW name, n
	.if \n == 4
	rts
	 mov.l	@r4, r0
	.else
	RAS_MOVE \n, @r4, r0
	rts
	 EXTEND	extu, \n, r0, r0
	.endif
.endm

.macro STORE_NARROW name, n
	rts
	 RAS_MOVE \n, r5, @r4
.endm

.macro CLEAR_NARROW name, n
	mov	#0, r5
	STORE_NARROW \name, \n
.endm

.macro FENCE name, unused
	rts
	 nop
.endm

.macro UPDATE_WIDE name, n, op, result
	.ifc \result, old
	RAS_UPDATE_8 \name, \op, r1, r2, r3, none, r5, r6, returns=1
	.else
	RAS_UPDATE_8 \name, \op, r1, r2, r3, none, r5, r6
	mov	r2, r0
	rts
	 mov	r3, r1
	.endif
.endm

.macro EXCHANGE_WIDE name, n
	RAS_EXCHANGE_8 \name, r1, r5, r6, returns=1
.endm

/* Only the ABI without an FPU splits the desired value between r7 and the stack. */
.macro SYNC_CAS_WIDE name
#ifdef __SH_FPU_ANY__
	mov.l	@r15, r7
	mov.l	@(4, r15), r3
#else
	mov.l	@r15, r3
#endif
	RAS_COMPARE_8 \name, r1, r5, r6, r7, r3
.endm

.macro VAL_CAS_WIDE name, n
	SYNC_CAS_WIDE \name
	rts
	 nop
.endm

.macro BOOL_CAS_WIDE name, n
	SYNC_CAS_WIDE \name
	rts
	 movt	r0
.endm

.macro C11_CAS_WIDE name, n
	mov.l	@r5, r2
	mov.l	@(4, r5), r3
	RAS_COMPARE_8 \name, r1, r2, r3, r6, r7, stored="rts; mov #1, r0"
	mov.l	r0, @r5
	mov.l	r1, @(4, r5)
	rts
	 mov	#0, r0
.endm

.macro LOAD_WIDE name, n
	RAS_LOAD_8 \name, r0, r1, r4, returns=1
.endm

.macro STORE_WIDE name, n
	RAS_STORE_8 \name, r5, r6, returns=1
.endm

.macro CLEAR_WIDE name, n
	mov	#0, r5
	mov	#0, r6
	STORE_WIDE \name, \n
.endm
