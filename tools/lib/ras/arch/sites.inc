/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The sequences, which libras and the GCC plugin both assemble. Each
 * architecture's sites.inc includes this, and defines these macros:
 *
 *   RAS_UPDATE      name, n, op, at, old, new, operand
 *   RAS_EXCHANGE    name, n, at, old, value
 *   RAS_COMPARE     name, n, at, old, expected, value
 *   RAS_UPDATE_8    name, op, old1, new0, new1, scratch, operand0, operand1
 *   RAS_EXCHANGE_8  name, old1, value0, value1
 *   RAS_COMPARE_8   name, old1, expected0, expected1, value0, value1
 *   RAS_STORE_8     name, value0, value1
 *   RAS_LOAD_8      name, old0, old1, address
 *
 * Each is one site. The object has @n bytes, and @at is its memory operand in
 * quotes. What was there goes to @old, which may be the same register as @new.
 *
 * Eight bytes are two words, numbered in the order of memory. To store them, the
 * address and old0 must be in the registers that the kernel's undo uses.
 *
 * Further arguments are optional. They let libras put instructions of its own
 * into delays, and with returns=1 the last instruction into that of the return.
 */
#include "ras-asm.h"

/* The plugin sets these for each function. */
	.set .Lras_compact, 0		/* Thumb or MIPS16 */
	.set .Lras_two_operands, 0	/* logic overwrites its first operand */
	.set .Lras_big_endian, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__

.macro RAS_EXPECT register, fixed
	.ifnc \register, \fixed
	.error "ras-inline: the compiler has given a site \register in place of \fixed"
	.endif
.endm

.macro RAS_OPEN name, two_stores = 0
	RAS_SITE_BEGIN \name, \two_stores, .Lras_compact
.endm

/*
 * These go round the last instruction. A thread never resumes between a return
 * and its delay slot, so such a site ends with the return.
 */
.macro RAS_BEFORE_LAST name, returns
	.if \returns
	RAS_RETURN
	RAS_SITE_END \name
	.endif
.endm

/* The label also keeps the assembler from moving the store into a later delay slot. */
.macro RAS_AFTER_LAST name, returns
	.ifeq \returns
	RAS_SITE_END \name
	.endif
.L\name\()_done:
.endm

.macro RAS_COMMIT name, n, value, at, returns = 0
	RAS_BEFORE_LAST \name, \returns
	RAS_WRITE \n, \value, "\at"
	RAS_AFTER_LAST \name, \returns
.endm
