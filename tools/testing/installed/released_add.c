// SPDX-License-Identifier: GPL-2.0
/* Built with the flags and headers of the release whose ras-inline was made of macros. */
#include <stdint.h>

#include "check.h"

void add_as_released(uint32_t *word, uint64_t *wide)
{
	__atomic_fetch_add(word, 1, __ATOMIC_SEQ_CST);
	__atomic_fetch_add(wide, WIDE_STEP, __ATOMIC_SEQ_CST);
}
