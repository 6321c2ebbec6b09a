// SPDX-License-Identifier: GPL-2.0
/* Threads and signal handlers count at each size. The released libras can do all of this. */
#include <stdatomic.h>
#include <stddef.h>

#include "check.h"

#define COUNTER(bits, increment, counters)				\
	static _Alignas(8) _Atomic uint##bits##_t count##bits;		\
									\
	static bool step##bits(void)					\
	{								\
		count##bits += (increment);				\
		return true;						\
	}								\
									\
	static bool is_exact##bits(uint32_t steps)			\
	{								\
		return count##bits == (uint##bits##_t)(steps * (increment)); \
	}								\
									\
	static const struct race race##bits = {				\
		.name = "add_of_" #bits "_bits",			\
		.step = step##bits,					\
		.is_exact = is_exact##bits,				\
		.counted_in = counters,					\
	}

COUNTER(8, 1, NARROW);
COUNTER(16, 1, NARROW);
COUNTER(32, 1, NARROW);
COUNTER(64, WIDE_STEP, WIDE);

static atomic_flag flag = ATOMIC_FLAG_INIT;
static volatile uint32_t flagged_count;

static bool step_under_flag(void)
{
	if (atomic_flag_test_and_set(&flag))
		return false;
	flagged_count++;
	atomic_flag_clear(&flag);
	return true;
}

static bool flagged_is_exact(uint32_t steps)
{
	return flagged_count == steps;
}

static _Alignas(8) _Atomic uint64_t early_count;

/* This may well come before the library's own. */
static void __attribute__((constructor(101))) count_early(void)
{
	early_count += WIDE_STEP;
}

int main(void)
{
	check_control(THREADS_AND_HANDLERS);
	check_race(&race8);
	check_race(&race16);
	check_race(&race32);
	check_race(&race64);
	check_race(&(struct race){ "atomic_flag_excludes", THREADS_AND_HANDLERS, NULL,
				   step_under_flag, flagged_is_exact, NARROW });

	atomic_flag_test_and_set(&flag);
	flagged_count = atomic_flag_test_and_set(&flag);
	check(flagged_count == 1, "set_atomic_flag_gives_exactly_true");
	check(early_count == WIDE_STEP, "add_in_an_early_constructor");
	return checks_done();
}
