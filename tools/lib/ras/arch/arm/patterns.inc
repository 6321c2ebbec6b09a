/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * ARMv4T and later, callable from Thumb. The object is at r0, which a restart
 * needs, so a result moves there only after the site. Eight bytes are read into
 * r1 and ip.
 */
#include "fence.inc"
#include "sites.inc"

#define DIRECT_FENCE KUSER_FENCE

	.syntax unified
	.arm
	.cfi_sections .debug_frame

/* Each mode is the distance to its code, from that of the sequence. */
.macro ENTER name, fallback
	.balign 4
	.fnstart
	.cfi_startproc
	b	\fallback
	adr	ip, 1f
	b	ras_first_call
\name :
1:	ldr	ip, 3f
2:	ldr	ip, [pc, ip]
	add	pc, pc, ip
3:	.long	ras_mode - (2b + 8)
.endm

.macro LEAVE name, fallback
	.cfi_endproc
	.fnend
	.size \name, . - \name
.endm

/*
 * An EHABI entry has one frame for all of its code, so start another. The unwinder
 * looks two bytes back even from a signal's PC, so the push belongs to the new one.
 */
.macro SAVE registers:vararg
	.fnend
	.fnstart
	push	{\registers}
	.save	{\registers}
	.set .Lframe, 0
	.irp register, \registers
	.set .Lframe, .Lframe + 4
	.endr
	.cfi_def_cfa_offset .Lframe
	.set .Lslot, 0
	.irp register, \registers
	.cfi_rel_offset \register, .Lslot
	.set .Lslot, .Lslot + 4
	.endr
.endm

/* Undoes SAVE @registers, lr. Before ARMv5, a pop cannot return to Thumb code. */
.macro RETURN_IF condition, registers:vararg
#if __ARM_ARCH >= 5
	pop\condition {\registers, pc}
#else
	pop\condition {\registers, lr}
	bx\condition lr
#endif
.endm

.macro RETURN registers:vararg
	RETURN_IF al, \registers
.endm

/* Calls @set_up, and then the function at ip again. */
.macro FIRST_CALL set_up
	.type ras_first_call, %function
ras_first_call:
	.fnstart
	.cfi_startproc
	SAVE	r0, r1, r2, r3, ip, lr
	bl	\set_up
	pop	{r0, r1, r2, r3, ip, lr}
	bx	ip
	LEAVE ras_first_call
.endm

.macro ZERO_EXTEND n, to, from
	.if \n == 1
	and	\to, \from, #0xff
	.elseif \n == 2
	lsl	\to, \from, #16
	lsr	\to, \to, #16
	.else
	.ifnc \to, \from
	mov	\to, \from
	.endif
	.endif
.endm

.macro UPDATE_NARROW name, n, op, result, operand = r1
	RAS_UPDATE \name, \n, \op, [r0], r2, r3, \operand
	.ifc \result, old
	mov	r0, r2
	.else
	ZERO_EXTEND \n, r0, r3
	.endif
	bx	lr
.endm

.macro STEP name, by
	UPDATE_NARROW \name, 4, add, new, #\by
.endm

.macro EXCHANGE_NARROW name, n
	RAS_EXCHANGE \name, \n, [r0], r2, r1
	mov	r0, r2
	bx	lr
.endm

.macro TEST_AND_SET name, unused
	mov	r1, #__GCC_ATOMIC_TEST_AND_SET_TRUEVAL
	RAS_EXCHANGE \name, 1, [r0], r2, r1
	subs	r0, r2, #0
	movne	r0, #1
	bx	lr
.endm

.macro VAL_CAS_NARROW name, n, expected = r1, desired = r2
	ZERO_EXTEND \n, \expected, \expected
	RAS_COMPARE \name, \n, [r0], r3, \expected, \desired
	mov	r0, r3
	bx	lr
.endm

.macro INTERLOCKED_CAS name, unused
	VAL_CAS_NARROW \name, 4, r2, r1
.endm

.macro BOOL_CAS_NARROW name, n
	ZERO_EXTEND \n, r1, r1
	RAS_COMPARE \name, \n, [r0], r3, r1, r2
	moveq	r0, #1
	movne	r0, #0
	bx	lr
.endm

.macro C11_CAS_NARROW name, n
	RAS_ACCESS ldr, \n, ip, [r1]
	RAS_COMPARE \name, \n, [r0], r3, ip, r2
	RAS_ACCESS str, \n, r3, [r1], ne
	moveq	r0, #1
	movne	r0, #0
	bx	lr
.endm

.macro LOAD_NARROW name, n
	RAS_ACCESS ldr, \n, r0, [r0]
	bx	lr
.endm

.macro STORE_NARROW name, n
	RAS_ACCESS str, \n, r1, [r0]
	bx	lr
.endm

.macro CLEAR_NARROW name, n
	mov	r1, #0
	STORE_NARROW \name, \n
.endm

.macro UPDATE_WIDE name, n, op, result
	SAVE	r4, lr
	RAS_UPDATE_8 \name, \op, ip, r4, lr, none, r2, r3
	.ifc \result, old
	mov	r0, r1
	mov	r1, ip
	.else
	mov	r0, r4
	mov	r1, lr
	.endif
	RETURN	r4
.endm

.macro EXCHANGE_WIDE name, n
	RAS_EXCHANGE_8 \name, ip, r2, r3
	mov	r0, r1
	mov	r1, ip
	bx	lr
.endm

/* The desired value comes on the stack. */
.macro SYNC_CAS_WIDE name
	SAVE	r4, lr
	ldr	r4, [sp, #8]
	ldr	lr, [sp, #12]
	RAS_COMPARE_8 \name, ip, r2, r3, r4, lr
.endm

.macro VAL_CAS_WIDE name, n
	SYNC_CAS_WIDE \name
	mov	r0, r1
	mov	r1, ip
	RETURN	r4
.endm

.macro BOOL_CAS_WIDE name, n
	SYNC_CAS_WIDE \name
	moveq	r0, #1
	movne	r0, #0
	RETURN	r4
.endm

.macro C11_CAS_WIDE name, n
	SAVE	r4, r5, lr
	mov	lr, r1
	ldm	r1, {r4, r5}
	RAS_COMPARE_8 \name, ip, r4, r5, r2, r3
	stmne	lr, {r1, ip}
	moveq	r0, #1
	movne	r0, #0
	RETURN	r4, r5
.endm

/*
 * Within a page one stm can commit, which needs no branch around it. One comparison
 * checks the place and the mode, and is never equal. Anything else goes on to @general.
 */
#define HAS_ONE_PAGE_C11_CAS
.macro ONE_PAGE_C11_CAS name, general
	.balign 4
1:	.long	ras_one_page_limit - (2f + 8)
\name :
	.fnstart
	.cfi_startproc
	ldr	ip, 1b
2:	ldr	ip, [pc, ip]
	SAVE	r4, r5, r6, lr
	ldm	r1, {r4, r5}
	RAS_SITE_BEGIN \name
	ldm	r0, {r6, lr}
	cmp	ip, r0, ror #12
	cmphi	r6, r4
	cmpeq	lr, r5
	stmeq	r0, {r2, r3}
	RAS_SITE_END \name
	moveq	r0, #1
	RETURN_IF eq, r4, r5, r6
	cmp	ip, r0, ror #12
	stmhi	r1, {r6, lr}
	pop	{r4, r5, r6, lr}
	bls	\general
	mov	r0, #0
	bx	lr
	LEAVE	\name
.endm

.macro LOAD_WIDE name, n
	RAS_LOAD_8 \name, r2, r1, r0
	mov	r0, r2
	bx	lr
.endm

.macro STORE_WIDE name, n
	RAS_STORE_8 \name, r2, r3
	bx	lr
.endm

.macro CLEAR_WIDE name, n
	mov	r2, #0
	mov	r3, #0
	STORE_WIDE \name, \n
.endm
