/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the plugin must know of an instruction set. A file in arch/ describes each CPU's. */
#ifndef RAS_ARCH_H
#define RAS_ARCH_H

#include "operation.h"

/* The strings are constraints of an asm statement, or names of registers. */
struct instruction_set {
	/* Thumb or MIPS16. The kernel cannot undo a first store in such code. */
	bool is_compact;
	/* Logic overwrites its first operand, and perhaps addition does too. */
	bool has_two_operands;
	bool adds_in_place;
	bool loads_extend_sign;
	/* The CPU's barrier orders device memory, so a fence must stay. */
	bool keeps_fences;

	const char *any_register;
	/* For a value to store, and one to compare with, and the modifier that prints them. */
	const char *value;
	const char *expected;
	const char *modifier;
	const char *narrow_memory;
	const char *word_memory;

	/* What a comparison or a carry changes, and what any update does. */
	const char *flags;
	const char *update_flags;

	/* Where the kernel looks for them between two stores, and the second's constraint. */
	const char *address_register;
	const char *old_word_register;
	const char *old_word;
};

/* That of the current function, or nullptr if there are no sequences for it. */
const instruction_set *current_instruction_set();

/* The constraint for the operand of an update. */
const char *operand_constraint(const arithmetic &by);

#endif /* RAS_ARCH_H */
