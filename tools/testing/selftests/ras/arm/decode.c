// SPDX-License-Identifier: GPL-2.0
#include "decode.h"

#define SP 13
#define PC 15

struct instruction decode(uintptr_t address)
{
	instruction_t code = *(instruction_t *)address;
	unsigned int group = code >> 25 & 7;
	bool always = code >> 28 == 0xe, is_load = code & 1 << 20;
	struct instruction found = { .base = code >> 16 & 15 };

	if (group == 5) {					/* b */
		found.target = address + 8 + ((int32_t)(code << 8) >> 6);
		found.ends_path = always;
	} else if (code == 0xe12fff1e || code == 0xe1a0f00e) {	/* bx lr; mov pc, lr */
		found.ends_path = true;
	} else if ((group >= 2 && group <= 4) ||		/* ldr, str, ldm, stm */
		   (!group && (code & 0xf0) == 0xb0)) {		/* ldrh, strh */
		/* The caller has just used the stack, so that cannot fault first here. */
		found.loads = is_load && found.base != SP;
		found.stores = !is_load && found.base != SP;
		found.ends_path = always && is_load && group == 4 && code & 1 << PC;
	}
	return found;
}
