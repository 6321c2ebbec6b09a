// SPDX-License-Identifier: GPL-2.0
#include "decode.h"

struct instruction decode(uintptr_t address)
{
	instruction_t code = *(instruction_t *)address;
	struct instruction found = { .base = code >> 3 & 7 };
	unsigned int group = code >> 12;

	if (group == 0xd) {			/* a conditional branch */
		found.target = address + 4 + 2 * (int8_t)code;
	} else if (group >= 6 && group <= 8) {	/* ldr and str, at a constant offset */
		found.loads = code & 1 << 11;
		found.stores = !found.loads;
	}
	return found;
}
