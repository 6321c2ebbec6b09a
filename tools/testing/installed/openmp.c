// SPDX-License-Identifier: GPL-2.0
/* OpenMP's atomics agree with those of code that knows nothing of libras. */
#include <omp.h>
#include <stddef.h>

#include "check.h"

#define TEAM	4
#define ROUNDS	100000

void add_without_flags(int *count);

static int count;

static bool add_both_ways(void)
{
#pragma omp atomic
	count++;
	add_without_flags(&count);
	return true;
}

static bool is_exact(uint32_t steps)
{
	return count == 2 * (int)steps;
}

static void check_team(void)
{
	uint64_t reduced = 0, wide = 0;
	int team = 0;

	_Pragma("omp parallel for num_threads(TEAM) schedule(dynamic, 100) reduction(+ : reduced)")
	for (int i = 0; i < ROUNDS; i++) {
		add_both_ways();
		reduced += WIDE_STEP;
#pragma omp atomic
		wide += WIDE_STEP;
#pragma omp atomic write
		team = omp_get_num_threads();
	}
	check(team == TEAM && is_exact(ROUNDS) && reduced == ROUNDS * WIDE_STEP && wide == reduced,
	      "parallel_loop");
}

int main(void)
{
	check_control(THREADS);
	check_race(&(struct race){ "omp_atomic_beside_code_without_flags", THREADS, NULL,
				   add_both_ways, is_exact, NARROW });
	check_team();
	return checks_done();
}
