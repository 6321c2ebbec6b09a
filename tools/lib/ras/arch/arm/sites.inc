/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The sequences for ARM and Thumb code. For two stores, the address is r0 and old0 is r1. */
#include "../sites.inc"

/* ldr or str, of @n bytes. The compiler starts inline assembly in the old syntax. */
.macro RAS_ACCESS instruction, n, register, at, condition
	.syntax unified
	.if \n == 1
	\instruction\()b\condition \register, \at
	.elseif \n == 2
	\instruction\()h\condition \register, \at
	.else
	\instruction\condition \register, \at
	.endif
.endm

.macro RAS_WRITE n, value, at
	RAS_ACCESS str, \n, \value, "\at"
.endm

.macro RAS_LOGIC instruction, new, old, operand
	.if .Lras_two_operands
	.ifnc \new, \old
	movs	\new, \old
	.endif
	\instruction\()s \new, \operand
	.else
	\instruction \new, \old, \operand
	.endif
.endm

/* Where logic has two operands, every instruction sets the flags. */
.macro RAS_INSTRUCTION instruction, operands:vararg
	.if .Lras_two_operands
	\instruction\()s \operands
	.else
	\instruction \operands
	.endif
.endm

.macro RAS_APPLY op, new, old, operand
	.ifc \op, or
	RAS_LOGIC orr, \new, \old, \operand
	.exitm
	.endif
	.ifc \op, xor
	RAS_LOGIC eor, \new, \old, \operand
	.exitm
	.endif
	.ifc \op, and
	RAS_LOGIC and, \new, \old, \operand
	.exitm
	.endif
	.ifc \op, nand
	RAS_LOGIC and, \new, \old, \operand
	RAS_INSTRUCTION mvn, \new, \new
	.exitm
	.endif
	RAS_INSTRUCTION \op, \new, \old, \operand
.endm

.macro RAS_UPDATE name, n, op, at, old, new, operand
	RAS_OPEN \name
	RAS_ACCESS ldr, \n, \old, "\at"
	RAS_APPLY \op, \new, \old, \operand
	RAS_COMMIT \name, \n, \new, "\at"
.endm

.macro RAS_EXCHANGE name, n, at, old, value
	RAS_OPEN \name
	RAS_ACCESS ldr, \n, \old, "\at"
	RAS_COMMIT \name, \n, \value, "\at"
.endm

/* The flags say whether it matched. */
.macro RAS_COMPARE name, n, at, old, expected, value
	RAS_OPEN \name
	RAS_ACCESS ldr, \n, \old, "\at"
	cmp	\old, \expected
	.if .Lras_compact
	/* A restart cannot put back the state of an IT block. */
	bne	.L\name\()_done
	RAS_COMMIT \name, \n, \value, "\at"
	.else
	RAS_ACCESS str, \n, \value, "\at", eq
	RAS_SITE_END \name
	.endif
.endm

.macro RAS_OPEN_8 name, old1
	RAS_OPEN \name, two_stores=1
	.syntax unified
	ldm	r0, {r1, \old1}
.endm

.macro RAS_COMMIT_8 name, value0, value1
	str	\value0, [r0]
	RAS_COMMIT \name, 4, \value1, "[r0, #4]"
.endm

.macro RAS_WITH_CARRY low, high, old1, new0, new1, operand0, operand1
	.if .Lras_big_endian
	\low	\new1, \old1, \operand1
	\high	\new0, r1, \operand0
	.else
	\low	\new0, r1, \operand0
	\high	\new1, \old1, \operand1
	.endif
.endm

.macro RAS_UPDATE_8 name, op, old1, new0, new1, scratch, operand0, operand1
	RAS_OPEN_8 \name, \old1
	.ifc \op, add
	RAS_WITH_CARRY adds, adc, \old1, \new0, \new1, \operand0, \operand1
	.else
	.ifc \op, sub
	RAS_WITH_CARRY subs, sbc, \old1, \new0, \new1, \operand0, \operand1
	.else
	RAS_APPLY \op, \new0, r1, \operand0
	RAS_APPLY \op, \new1, \old1, \operand1
	.endif
	.endif
	RAS_COMMIT_8 \name, \new0, \new1
.endm

.macro RAS_EXCHANGE_8 name, old1, value0, value1
	RAS_OPEN_8 \name, \old1
	RAS_COMMIT_8 \name, \value0, \value1
.endm

/* The flags say whether it matched. */
.macro RAS_COMPARE_8 name, old1, expected0, expected1, value0, value1
	RAS_OPEN_8 \name, \old1
	cmp	r1, \expected0
	cmpeq	\old1, \expected1
	bne	.L\name\()_done
	RAS_COMMIT_8 \name, \value0, \value1
.endm

.macro RAS_STORE_8 name, value0, value1
	RAS_OPEN \name, two_stores=1
	ldr	r1, [r0]
	RAS_COMMIT_8 \name, \value0, \value1
.endm

/* No store: the restart is what keeps the two halves together. */
.macro RAS_LOAD_8 name, old0, old1, address
	RAS_OPEN \name
	ldr	\old0, [\address]
	ldr	\old1, [\address, #4]
	RAS_SITE_END \name
.endm
