/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Landing an event on every boundary of a sequence, with a rival that
 * overwrites the word.
 *
 * The result is right if it is what the operation gives undisturbed either
 * before the rival or after it. The boundaries that exist come from the code,
 * and those that were hit from the kernel's ras_event tracepoint.
 */
#ifndef RAS_SWEEP_H
#define RAS_SWEEP_H

#include "harness.h"

enum sweep_event {
	SWEEP_PREEMPTION,
	SWEEP_SIGNAL,
	SWEEP_FAULT,
};

/* Works on some of the eight bytes at @word. A comparison should expect 0. */
struct sweep_operation {
	const char *name;
	uint64_t (*call)(void *word);
};

/**
 * struct sweep - code, and the operations that run it
 * @start: of the code
 * @end: of the code
 * @granule: 0 if the code is one sequence
 * @operations: between them, they must reach all of the code
 * @count: of @operations
 * @other_data: optional; what else the code reads, each on a page of its own
 * @word_only: whatever else the code loads has just been used, and cannot fault
 * @across_pages: the operations get eight bytes whose halves are in two pages
 */
struct sweep {
	uintptr_t start;
	uintptr_t end;
	unsigned int granule;
	const struct sweep_operation *operations;
	unsigned int count;
	const void *other_data[3];
	bool word_only;
	bool across_pages;
};

struct sweep_score {
	unsigned int hit;
	unsigned int exist;
	unsigned int wrong;
};

/* Returns why no sweep can run, or NULL. */
const char *sweep_set_up(enum sweep_event event);
/* Adds to @score. */
void sweep_run(const struct sweep *sweep, enum sweep_event event, struct sweep_score *score);
/* Prints @score, and returns whether it is full. */
bool sweep_report(const struct sweep_score *score);

/* Declares a fixture whose tests run once for each event, and add to self->score. */
#define SWEEP_FIXTURE(fixture)							\
	FIXTURE(fixture) { struct sweep_score score; };				\
	FIXTURE_VARIANT(fixture) { enum sweep_event event; };			\
	FIXTURE_VARIANT_ADD(fixture, preemption) { SWEEP_PREEMPTION };		\
	FIXTURE_VARIANT_ADD(fixture, signal) { SWEEP_SIGNAL };			\
	FIXTURE_VARIANT_ADD(fixture, fault) { SWEEP_FAULT };			\
	FIXTURE_TEARDOWN_PARENT(fixture)					\
	{									\
		write_file("/sys/kernel/tracing/events/ras_fixup/ras_event/enable", "0"); \
	}									\
	FIXTURE_SETUP(fixture)							\
	{									\
		const char *obstacle = sweep_set_up(variant->event);		\
										\
		if (obstacle)							\
			SKIP(return, "%s", obstacle);				\
	}

#endif /* RAS_SWEEP_H */
