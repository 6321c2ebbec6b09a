/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Timing for the benchmarks. Each prints lines of a name and a time; a name that
 * comes more than once stands for the median.
 *
 * With fine timers the time is in nanoseconds, which under -icount are
 * instructions times a constant. GXemul has neither, and its speed drifts, so
 * there it is in turns of a plain loop that is timed alongside.
 */
#ifndef RAS_MEASURE_H
#define RAS_MEASURE_H

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "harness.h"

#define RUNS		15
#define SLICES		7
#define SLICE_NS	6e7
#define CHUNKS		128

#define USE(value) asm volatile("" : : "r" (value))

/* The barriers keep the statement out of the loop's own delay slot. */
#define REPEAT(count, statement)				\
	do {							\
		asm volatile("" : : : "memory");		\
		statement;					\
		asm volatile("" : : : "memory");		\
	} while (--(count))

/* Defines name(count), which does the statement that many times. */
#define LOOP(name, statement)					\
	static __attribute__((noinline)) void name(long count)	\
	{							\
		REPEAT(count, statement);			\
	}

static unsigned int plain_counter;

LOOP(empty_loop, (void)0)
LOOP(plain_loop, plain_counter++)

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
 * For fine timers. The runs are shorter than a tick, so the quickest had no
 * interrupt; the difference between two lengths leaves out the clock's own cost.
 */
static inline double per_iteration(void (*loop)(long))
{
	const double long_enough = 1.5e6;
	long count = 4;
	double time;

	loop(count);
	while ((time = time_of(loop, count)) < long_enough)
		count *= time < long_enough / 16 ? 4 : 2;
	return (least_time_of(loop, count + 2) - least_time_of(loop, 2)) / count;
}

/* A loop, and how many iterations it does between two readings of a coarse clock. */
struct sliced_loop {
	void (*run)(long count);
	long chunk;
};

/* Counts the iterations from one of the clock's steps to a later one. */
static inline double time_slice(struct sliced_loop *loop)
{
	uint64_t before = now_ns(), start, end;
	double count = 0;

	do {
		start = now_ns();
	} while (start == before);
	do {
		loop->run(loop->chunk);
		count += loop->chunk;
		end = now_ns();
	} while (end - start < SLICE_NS);
	/* It never shrinks, or one stall of the host would leave us timing the clock. */
	if (loop->chunk < count / CHUNKS)
		loop->chunk = count / CHUNKS;
	return (end - start) / count;
}

static inline double per_iteration_in_slice(struct sliced_loop *loop)
{
	if (!loop->chunk) {
		loop->chunk = 16;
		time_slice(loop);
		time_slice(loop);
	}
	return time_slice(loop);
}

/* The unit of every figure, in nanoseconds, just now. */
static inline double time_unit(void)
{
	static struct sliced_loop plain = { plain_loop };

	return has_fine_timers() ? 1 : per_iteration_in_slice(&plain);
}

static inline void report_slices(const char *name, void (*run)(long))
{
	static struct sliced_loop empty = { empty_loop };
	struct sliced_loop loop = { run };

	for (int slice = 0; slice < SLICES; slice++) {
		double time = per_iteration_in_slice(&loop), unit = time_unit();

		printf("%s %.3f\n", name, (time - per_iteration_in_slice(&empty)) / unit);
	}
}

/* Prints what the loop's statement costs. */
static inline void report(const char *name, void (*loop)(long))
{
	static double overhead;

	if (!has_fine_timers()) {
		report_slices(name, loop);
		return;
	}
	overhead = overhead ?: per_iteration(empty_loop);
	printf("%s %.2f\n", name, per_iteration(loop) - overhead);
}

static inline int ascending(const void *a, const void *b)
{
	double x = *(const double *)a, y = *(const double *)b;

	return (x > y) - (x < y);
}

/* For something too long to slice: ask before it and after it. */
static inline double median_time_unit(void)
{
	double units[SLICES];

	for (int slice = 0; slice < SLICES; slice++)
		units[slice] = time_unit();
	qsort(units, SLICES, sizeof(*units), ascending);
	return units[SLICES / 2];
}

static inline void *sleep_for_ever(void *unused)
{
	for (;;)
		pause();
	return NULL;
}

/* A C library skips its locks while there is one thread. */
static inline void become_threaded(void)
{
	pthread_t thread;

	must(!pthread_create(&thread, NULL, sleep_for_ever, NULL));
}

#endif /* RAS_MEASURE_H */
