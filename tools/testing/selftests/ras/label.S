/* SPDX-License-Identifier: GPL-2.0 */
/* For assembly that C calls, or takes the bounds of. */

.macro LABEL name
	.globl \name
\name:
.endm

.macro FUNCTION name, alignment=4
	.balign \alignment, 0
	.type \name, %function
	LABEL \name
.endm

	.section .note.GNU-stack, "", %progbits
	.text
