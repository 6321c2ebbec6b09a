// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "../arch.h"

const instruction_set *current_instruction_set()
{
	static instruction_set set;

	set.is_compact = TARGET_THUMB;
	set.has_two_operands = TARGET_THUMB1;
	set.any_register = TARGET_THUMB1 ? "l" : "r";
	set.value = set.any_register;
	set.expected = TARGET_THUMB1 ? "l" : "rI";
	set.modifier = "";
	set.narrow_memory = "m";
	set.word_memory = "m";
	set.flags = "cc";
	set.update_flags = TARGET_THUMB1 ? "cc" : nullptr;
	set.address_register = "r0";
	set.old_word_register = "r1";
	set.old_word = "r";
	return &set;
}

const char *operand_constraint(const arithmetic &)
{
	return TARGET_THUMB1 ? "l" : "rI";
}
