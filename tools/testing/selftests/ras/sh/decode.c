// SPDX-License-Identifier: GPL-2.0
#include "decode.h"

struct instruction decode(uintptr_t address)
{
	instruction_t code = *(instruction_t *)address;
	unsigned int group = code >> 12, n = code >> 8 & 15, m = code >> 4 & 15;
	bool is_move = (code & 3) != 3 && !(code & 8);
	struct instruction found = {};

	if ((code & 0xf900) == 0x8900) {			/* bt, bf, bt/s, bf/s */
		found.has_delay_slot = code & 0x400;
		found.target = address + 4 + 2 * (int8_t)code;
	} else if (code == 0x000b || group == 0xa) {		/* rts, bra */
		found.has_delay_slot = true;
		found.ends_path = true;
		if (group == 0xa)
			found.target = address + 4 + ((int16_t)(code << 4) >> 3);
	} else if ((group == 6 && is_move) || group == 5) {
		found.loads = true;
		found.base = m;
	} else if ((group == 2 && is_move) || group == 1) {
		found.stores = true;
		found.base = n;
	}
	return found;
}
