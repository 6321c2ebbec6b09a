/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The sequences for SuperH. For two stores, the address is r4 and old0 is r0.
 * After a comparison, T says whether it matched.
 */
#include "../sites.inc"

.macro RAS_RETURN
	rts
.endm

/* Between a register and @n bytes of memory. A load extends the sign. */
.macro RAS_MOVE n, from, to
	.if \n == 1
	mov.b	\from, \to
	.elseif \n == 2
	mov.w	\from, \to
	.else
	mov.l	\from, \to
	.endif
.endm

.macro RAS_WRITE n, value, at
	RAS_MOVE \n, \value, "\at"
.endm

.macro RAS_APPLY op, operand, value
	.ifc \op, nand
	and	\operand, \value
	not	\value, \value
	.else
	\op	\operand, \value
	.endif
.endm

.macro RAS_UPDATE name, n, op, at, old, new, operand, loaded, computed, returns = 0
	RAS_OPEN \name
	RAS_MOVE \n, "\at", \old
	\loaded
	.ifnc \old, \new
	mov	\old, \new
	.endif
	RAS_APPLY \op, \operand, \new
	\computed
	RAS_COMMIT \name, \n, \new, "\at", \returns
.endm

.macro RAS_EXCHANGE name, n, at, old, value, loaded, returns = 0
	RAS_OPEN \name
	RAS_MOVE \n, "\at", \old
	\loaded
	RAS_COMMIT \name, \n, \value, "\at", \returns
.endm

.macro RAS_COMPARE name, n, at, old, expected, value, compared, returns = 0
	RAS_OPEN \name
	RAS_MOVE \n, "\at", \old
	cmp/eq	\expected, \old
	\compared
	bf	.L\name\()_done
	RAS_COMMIT \name, \n, \value, "\at", \returns
.endm

.macro RAS_OPEN_8 name, old1
	RAS_OPEN \name, two_stores=1
	mov.l	@r4, r0
	mov.l	@(4, r4), \old1
.endm

.macro RAS_COMMIT_8 name, value0, value1, returns
	mov.l	\value0, @r4
	RAS_COMMIT \name, 4, \value1, "@(4, r4)", \returns
.endm

.macro RAS_WITH_CARRY instruction, new0, new1, operand0, operand1
	clrt
	.if .Lras_big_endian
	\instruction \operand1, \new1
	\instruction \operand0, \new0
	.else
	\instruction \operand0, \new0
	\instruction \operand1, \new1
	.endif
.endm

.macro RAS_UPDATE_8 name, op, old1, new0, new1, scratch, operand0, operand1, returns = 0
	RAS_OPEN_8 \name, \old1
	mov	r0, \new0
	mov	\old1, \new1
	.ifc \op, add
	RAS_WITH_CARRY addc, \new0, \new1, \operand0, \operand1
	.else
	.ifc \op, sub
	RAS_WITH_CARRY subc, \new0, \new1, \operand0, \operand1
	.else
	RAS_APPLY \op, \operand0, \new0
	RAS_APPLY \op, \operand1, \new1
	.endif
	.endif
	RAS_COMMIT_8 \name, \new0, \new1, \returns
.endm

.macro RAS_EXCHANGE_8 name, old1, value0, value1, returns = 0
	RAS_OPEN_8 \name, \old1
	RAS_COMMIT_8 \name, \value0, \value1, \returns
.endm

.macro RAS_COMPARE_8 name, old1, expected0, expected1, value0, value1, stored
	RAS_OPEN_8 \name, \old1
	cmp/eq	\expected0, r0
	bf	.L\name\()_differs
	cmp/eq	\expected1, \old1
	bf	.L\name\()_differs
	RAS_COMMIT_8 \name, \value0, \value1, 0
	\stored
.L\name\()_differs:
.endm

.macro RAS_STORE_8 name, value0, value1, returns = 0
	RAS_OPEN \name, two_stores=1
	mov.l	@r4, r0
	RAS_COMMIT_8 \name, \value0, \value1, \returns
.endm

/* No store: the restart is what keeps the two halves together. */
.macro RAS_LOAD_8 name, old0, old1, address, returns = 0
	RAS_OPEN \name
	mov.l	@\address, \old0
	RAS_BEFORE_LAST \name, \returns
	mov.l	@(4, \address), \old1
	RAS_AFTER_LAST \name, \returns
.endm
