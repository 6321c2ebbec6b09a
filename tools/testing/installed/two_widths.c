// SPDX-License-Identifier: GPL-2.0
/* A short race on four bytes and on eight, for each way of building a program. */
#include <stdatomic.h>

#include "check.h"

static _Atomic uint32_t word;
static _Atomic uint64_t wide;

static bool add_to_both(void)
{
	word++;
	atomic_fetch_add(&wide, WIDE_STEP);
	return true;
}

static bool is_exact(uint32_t steps)
{
	return word == steps && wide == steps * WIDE_STEP;
}

int main(void)
{
	check_control(THREADS_AND_HANDLERS);
	check_race(&(struct race){ "both", THREADS_AND_HANDLERS, 0, add_to_both, is_exact, WIDE });
	return checks_done();
}
