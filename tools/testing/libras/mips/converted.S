/* SPDX-License-Identifier: GPL-2.0 */
/* ll and sc as people write them, before traps.inc has been read and after. */
#include "label.S"

	.set mips2

.macro ADD_ONE name, offset = 0
	FUNCTION \name
	.if \offset
	subu	$a0, \offset
	.endif
1:	ll	$v0, \offset($a0)
	addiu	$v0, 1
	sc	$v0, \offset($a0)
	beqz	$v0, 1b
	jr	$ra
	LABEL \name\()_end
.endm

	ADD_ONE unconverted_add

	RAS_STARTS_ITSELF = 1
#include "arch/mips/traps.inc"

	ADD_ONE converted_add
	/* No one instruction makes this address. */
	ADD_ONE converted_far_add, 0x12340

	FUNCTION converted_claim
1:	ll	$v0, ($a0)
	bnez	$v0, 2f
	move	$t0, $a1
	sc	$t0, ($a0)
	beqz	$t0, 1b
2:	sync
	jr	$ra
	LABEL converted_claim_end

	/* Once only; returns whether it stored. */
	FUNCTION converted_try
	ll	$v0, ($a0)
	sc	$v0, ($a0)
	jr	$ra
