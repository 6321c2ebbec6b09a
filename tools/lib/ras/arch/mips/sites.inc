/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The sequences for MIPS and MIPS16 code. For two stores, the address is a0 and
 * old0 is v0.
 *
 * In compiled code the assembler fills the delays. Under ".set noreorder" the
 * caller does: @loaded follows the first load, and @slot a branch.
 */
#include "../sites.inc"

.macro RAS_RETURN
	jr	$31
.endm

.macro RAS_READ n, register, at
	.if \n == 1
	lbu	\register, \at
	.elseif \n == 2
	lhu	\register, \at
	.else
	lw	\register, \at
	.endif
.endm

.macro RAS_WRITE n, register, at
	.if \n == 1
	sb	\register, \at
	.elseif \n == 2
	sh	\register, \at
	.else
	sw	\register, \at
	.endif
.endm

.macro RAS_LOGIC instruction, new, old, operand
	.if .Lras_two_operands
	.ifnc \new, \old
	move	\new, \old
	.endif
	\instruction \new, \operand
	.else
	\instruction \new, \old, \operand
	.endif
.endm

.macro RAS_APPLY op, new, old, operand
	.ifc \op, add
	addu	\new, \old, \operand
	.exitm
	.endif
	.ifc \op, sub
	subu	\new, \old, \operand
	.exitm
	.endif
	.ifc \op, nand
	RAS_LOGIC and, \new, \old, \operand
	not	\new, \new
	.exitm
	.endif
	RAS_LOGIC \op, \new, \old, \operand
.endm

/* Without .insn, a label just before the site would not count as MIPS16 code. */
.macro RAS_OPEN_AND_READ name, n, old, at
	.insn
	RAS_OPEN \name
	RAS_READ \n, \old, "\at"
.endm

.macro RAS_UPDATE name, n, op, at, old, new, operand, loaded, computed, returns = 0
	RAS_OPEN_AND_READ \name, \n, \old, "\at"
	\loaded
	RAS_APPLY \op, \new, \old, \operand
	\computed
	RAS_COMMIT \name, \n, \new, "\at", \returns
.endm

.macro RAS_EXCHANGE name, n, at, old, value, loaded, returns = 0
	RAS_OPEN_AND_READ \name, \n, \old, "\at"
	\loaded
	RAS_COMMIT \name, \n, \value, "\at", \returns
.endm

/* MIPS16 code loses t8. */
.macro RAS_COMPARE name, n, at, old, expected, value, loaded, slot, returns = 0
	RAS_OPEN_AND_READ \name, \n, \old, "\at"
	\loaded
	.if .Lras_compact
	cmp	\old, \expected
	btnez	.L\name\()_done
	.else
	bne	\old, \expected, .L\name\()_done
	\slot
	.endif
	RAS_COMMIT \name, \n, \value, "\at", \returns
	/* The label is of this instruction set, whatever follows. */
	.insn
.endm

.macro RAS_OPEN_8 name, old1, loaded
	RAS_OPEN \name, two_stores=1
	lw	$2, 0($4)
	\loaded
	lw	\old1, 4($4)
.endm

.macro RAS_COMMIT_8 name, value0, value1, returns
	sw	\value0, 0($4)
	RAS_COMMIT \name, 4, \value1, "4($4)", \returns
.endm

/* Both halves are done; now the high one gets the low one's carry or borrow. */
.macro RAS_CARRY op, old_low, new_low, new_high, scratch
	.ifc \op, add
	sltu	\scratch, \new_low, \old_low
	addu	\new_high, \new_high, \scratch
	.endif
	.ifc \op, sub
	sltu	\scratch, \old_low, \new_low
	subu	\new_high, \new_high, \scratch
	.endif
.endm

.macro RAS_UPDATE_8 name, op, old1, new0, new1, scratch, operand0, operand1, loaded, returns = 0
	RAS_OPEN_8 \name, \old1, "\loaded"
	RAS_APPLY \op, \new0, $2, \operand0
	RAS_APPLY \op, \new1, \old1, \operand1
	.if .Lras_big_endian
	RAS_CARRY \op, \old1, \new1, \new0, \scratch
	.else
	RAS_CARRY \op, $2, \new0, \new1, \scratch
	.endif
	RAS_COMMIT_8 \name, \new0, \new1, \returns
.endm

.macro RAS_EXCHANGE_8 name, old1, value0, value1, loaded, returns = 0
	RAS_OPEN_8 \name, \old1, "\loaded"
	RAS_COMMIT_8 \name, \value0, \value1, \returns
.endm

.macro RAS_COMPARE_8 name, old1, expected0, expected1, value0, value1, \
		loaded, slot0, slot1, stored, returns = 0
	RAS_OPEN_8 \name, \old1, "\loaded"
	bne	$2, \expected0, .L\name\()_differs
	\slot0
	bne	\old1, \expected1, .L\name\()_differs
	\slot1
	RAS_COMMIT_8 \name, \value0, \value1, \returns
	\stored
.L\name\()_differs:
.endm

.macro RAS_STORE_8 name, value0, value1, loaded, returns = 0
	RAS_OPEN \name, two_stores=1
	lw	$2, 0($4)
	\loaded
	RAS_COMMIT_8 \name, \value0, \value1, \returns
.endm

/* No store: the restart is what keeps the two halves together. */
.macro RAS_LOAD_8 name, old0, old1, address, loaded
	RAS_OPEN \name
	lw	\old0, 0(\address)
	\loaded
	lw	\old1, 4(\address)
	RAS_AFTER_LAST \name, 0
.endm
