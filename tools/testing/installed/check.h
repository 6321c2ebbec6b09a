/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the programs here share: TAP output, and races that can fail.
 *
 * They are what a user would write, and do not ask libras what to expect. The
 * runner says so in the environment:
 *
 *   RAS_KERNEL  set if the kernel has ras_fixup
 *   RAS_NARROW  the directory of /sys/kernel/ras_fixup that must count during
 *               a race on up to four bytes, if one must
 *   RAS_WIDE    the same for eight bytes
 */
#ifndef CHECK_H
#define CHECK_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define NARROW		"RAS_NARROW"
#define WIDE		"RAS_WIDE"

/* Adding this carries into the upper half nearly every time. */
#define WIDE_STEP	0xfffffff1ULL

enum rivals {
	THREADS_AND_HANDLERS,
	PROCESSES_AND_HANDLERS,
	THREADS,
	PROCESSES,
};

/**
 * struct race - rivals that count in one object, in a process of their own
 * @name: for the result
 * @rivals: who calls @step
 * @prepare: runs first, unless it is NULL
 * @step: says whether it counted
 * @is_exact: says whether the object shows that many steps
 * @counted_in: NARROW, WIDE or NULL
 * @more_rounds: how many more than usual it may take, if a tick seldom hits its sequences
 */
struct race {
	const char *name;
	enum rivals rivals;
	void (*prepare)(void);
	bool (*step)(void);
	bool (*is_exact)(uint32_t steps);
	const char *counted_in;
	int more_rounds;
};

bool on_our_kernel(void);
/* Zeroed pages that children share, or not. */
void *map_pages(int count, bool shared);

/* Of that directory of /sys/kernel/ras_fixup. */
unsigned long sum_of_counters(const char *directory);

void check(bool right, const char *name);
void check_race(const struct race *race);
/* These rivals must make a plain counter lose updates. */
void check_control(enum rivals rivals);
/* Returns the exit status. */
int checks_done(void);

#ifdef __cplusplus
}
#endif

#endif /* CHECK_H */
