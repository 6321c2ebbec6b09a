// SPDX-License-Identifier: GPL-2.0
/* A shared object with a private copy of libras.a. */
#include "check.h"

void plugin_add(uint64_t *wide, uint32_t *narrow)
{
	__atomic_fetch_add(wide, WIDE_STEP, __ATOMIC_SEQ_CST);
	__atomic_fetch_add(narrow, 1, __ATOMIC_SEQ_CST);
}
