// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "../arch.h"

const instruction_set *current_instruction_set()
{
	static instruction_set set;

	set.has_two_operands = true;
	set.adds_in_place = true;
	set.loads_extend_sign = true;
	set.any_register = "r";
	set.value = "r";
	set.expected = "r";
	set.modifier = "";
	/* Below four bytes, a displacement works with r0 alone. */
	set.narrow_memory = "Sra";
	set.word_memory = "SraSdd";
	set.flags = "t";
	set.address_register = "r4";
	set.old_word_register = "r0";
	/* With "r", reload would move this output to make room for an input. */
	set.old_word = "z";
	return &set;
}

const char *operand_constraint(const arithmetic &by)
{
	return !strcmp(by.name, "add") ? "rI08" : "r";
}
