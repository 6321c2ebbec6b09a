/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Timing for the benchmarks. Each prints lines of a name and nanoseconds of
 * guest time, which under -icount are instructions times a constant.
 */
#ifndef RAS_MEASURE_H
#define RAS_MEASURE_H

#include <stdio.h>
#include <stdlib.h>

#include "harness.h"

#define RUNS 15

/* Defines name(count), which does the statement that many times. */
#define LOOP(name, statement)					\
	static __attribute__((noinline)) void name(long count)	\
	{							\
		do {						\
			statement;				\
			asm volatile("" : : : "memory");	\
		} while (--count);				\
	}

static inline double time_of(void (*loop)(long), long count)
{
	uint64_t start = now_ns();

	loop(count);
	return now_ns() - start;
}

static inline double least_time_of(void (*loop)(long), long count)
{
	double least = time_of(loop, count);

	for (int run = 1; run < RUNS; run++) {
		double time = time_of(loop, count);

		least = time < least ? time : least;
	}
	return least;
}

/*
 * With fine timers the runs are shorter than a tick, so the quickest had no
 * interrupt; the difference between two lengths leaves out the clock's own
 * cost. Otherwise there is one run, long enough for the coarse clock.
 */
static inline double per_iteration(void (*loop)(long))
{
	double long_enough = has_fine_timers() ? 1.5e6 : 2e8, time;
	long count = 4;

	loop(count);
	while ((time = time_of(loop, count)) < long_enough)
		count *= time < long_enough / 16 ? 4 : 2;
	if (!has_fine_timers())
		return time / count;
	return (least_time_of(loop, count + 2) - least_time_of(loop, 2)) / count;
}

LOOP(empty_loop, (void)0)

static inline void report(const char *name, void (*loop)(long))
{
	static double overhead;

	if (!overhead)
		overhead = per_iteration(empty_loop);
	printf("%s %.2f\n", name, per_iteration(loop) - overhead);
}

#endif /* RAS_MEASURE_H */
