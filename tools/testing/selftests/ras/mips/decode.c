// SPDX-License-Identifier: GPL-2.0
#include "decode.h"

struct instruction decode(uintptr_t address)
{
	instruction_t code = *(instruction_t *)address;
	unsigned int opcode = code >> 26;
	struct instruction found = { .base = code >> 21 & 31 };

	if (opcode == 1 || (opcode >= 4 && opcode <= 7)) {	/* branches */
		found.has_delay_slot = true;
		found.target = address + 4 + 4 * (int16_t)code;
		found.ends_path = code >> 16 == 0x1000;
	} else if (opcode == 2 || (opcode == 0 && (code & 63) == 8)) {	/* j, jr */
		found.has_delay_slot = true;
		found.ends_path = true;
	} else {
		found.loads = opcode >> 3 == 4;
		found.stores = opcode >> 3 == 5;
	}
	return found;
}
