// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "../arch.h"

const instruction_set *current_instruction_set()
{
	static instruction_set set;

	if (TARGET_MICROMIPS || mips_abi != ABI_32)
		return nullptr;
	set.is_compact = TARGET_MIPS16;
	set.has_two_operands = TARGET_MIPS16;
	set.keeps_fences = TARGET_MIPS5900;
	set.any_register = "d";
	set.value = TARGET_MIPS16 ? "d" : "dJ";
	set.expected = set.value;
	set.modifier = "z";
	/* No address may take several instructions. In MIPS16 code, none does. */
	set.narrow_memory = TARGET_MIPS16 ? "m" : "R";
	set.word_memory = set.narrow_memory;
	set.flags = TARGET_MIPS16 ? "$24" : nullptr;
	set.address_register = "$4";
	set.old_word_register = "$2";
	set.old_word = "d";
	return &set;
}

/* A register, or a constant that fits the instruction. */
const char *operand_constraint(const arithmetic &by)
{
	const bool adds = !strcmp(by.name, "add"), subtracts = !strcmp(by.name, "sub");

	if (TARGET_MIPS16)
		return adds || subtracts ? "dUsb8" : "d";
	return adds ? "dI" : subtracts ? "dP" : "dK";
}
