// SPDX-License-Identifier: GPL-2.0
/* Each thread finds its own variable. With the argument "traps", that must trap; else not. */
#include <stddef.h>

#include "check.h"

#define READS 20000

static __thread uint32_t own_steps;
static uint32_t steps_seen;

static __attribute__((noipa)) uint32_t *own(void)
{
	return &own_steps;
}

/* With another thread's pointer, a thread would find its count changed. */
static bool step(void)
{
	uint32_t before = (*own())++;

	__atomic_fetch_add(&steps_seen, *own() == before + 1, __ATOMIC_RELAXED);
	return true;
}

static bool is_exact(uint32_t steps)
{
	return steps_seen == steps && !*own();
}

int main(int argc, char **argv)
{
	unsigned long traps = sum_of_counters("emulated");

	for (int i = 0; i < READS; i++)
		own();
	/* The C library traps for itself while it reads the counters. */
	traps = sum_of_counters("emulated") - traps;
	check(argc > 1 ? traps >= READS : traps < READS / 20, argc > 1 ? "traps" : "does_not_trap");
	check_control(THREADS);
	check_race(&(struct race){ "each_has_its_own", THREADS, NULL, step, is_exact, NARROW });
	return checks_done();
}
