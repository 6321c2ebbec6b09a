// SPDX-License-Identifier: GPL-2.0
/* MIPS16, without the prefix that extends an instruction. */
#include "decode.h"

struct instruction decode(uintptr_t address)
{
	instruction_t code = *(instruction_t *)address;
	struct instruction found = { .base = code >> 8 & 7 };

	if (code >> 9 == 0x30) {		/* bteqz, btnez */
		found.target = address + 2 + 2 * (int8_t)code;
	} else {
		found.loads = code >> 14 == 2;
		found.stores = code >> 13 == 6;
	}
	return found;
}
