/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Timing the four events at which the kernel looks at the PC, and giving it
 * sites to search.
 */
#ifndef RAS_EVENTS_H
#define RAS_EVENTS_H

#include <limits.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "measure.h"

#define FAULT_PAGES	16
#define TICKS		400
#define TABLES		100
#define SITE_STRIDE	64
/* No PC is ever past the start of such a site, so it can lie anywhere in the program. */
#define IDLE_SITE_LEN	2

static char *pages;
static size_t page;
static pid_t self;

LOOP(signal_self, syscall(SYS_kill, self, SIGUSR1))
LOOP(yield, syscall(SYS_sched_yield))

static void ignore(int signal, siginfo_t *info, void *context)
{
}

static void prepare_events(size_t page_count)
{
	self = getpid();
	page = page_size();
	pages = map_pages(page_count, PROT_READ, MAP_PRIVATE);
	/* On SuperH a signal's cost depends on where in a cache line its frame lies. */
	use_signal_stack();
	on_signal(SIGUSR1, ignore, SA_ONSTACK);
}

static double least_fault_time(void (*touch)(long), long count)
{
	double sum = 0, least;

	/* The mean of several, as one is short beside the clock's resolution. */
	for (int group = 0; group < RUNS; group++) {
		least = 0;
		for (int run = 0; run < RUNS; run++) {
			double time;

			must(!madvise(pages, 4 * FAULT_PAGES * page, MADV_DONTNEED));
			time = time_of(touch, count);
			least = !run || time < least ? time : least;
		}
		sum += least;
	}
	return sum / RUNS;
}

static double fault_time(void (*touch)(long))
{
	return (least_fault_time(touch, 4 * FAULT_PAGES) - least_fault_time(touch, FAULT_PAGES)) /
	       (3 * FAULT_PAGES);
}

/* What a timer tick adds to a spin that is much shorter than the time between two. */
static double tick_time(void (*spin)(long))
{
	static double excess[TICKS];
	const long spins = 20000;
	double least = least_time_of(spin, spins), quiet_sum = 0, sum = 0;
	int quiet = 0;

	for (int ticks = 0; ticks < TICKS;) {
		double more = time_of(spin, spins) - least;

		if (more > 8000) {
			excess[ticks++] = more;
		} else {
			quiet_sum += more;
			quiet++;
		}
	}
	/* The middle half: some ticks do housekeeping too. */
	qsort(excess, TICKS, sizeof(*excess), ascending);
	for (int i = TICKS / 4; i < TICKS * 3 / 4; i++)
		sum += excess[i];
	return sum / (TICKS / 2) - quiet_sum / quiet;
}

static void *keep_yielding(void *unused)
{
	for (;;)
		yield(LONG_MAX);
	return NULL;
}

/* Under SCHED_FIFO every yield is a switch, and there are two to an iteration. */
static double switch_time(void)
{
	struct sched_param priority = { .sched_priority = 1 };
	pthread_t other;

	must(!sched_setscheduler(0, SCHED_FIFO, &priority));
	must(!pthread_create(&other, NULL, keep_yielding, NULL));
	return per_iteration(yield) / 2;
}

/* A row of @count sites from @first on. All are idle but the one at @index, which has @len. */
static void add_tables(uintptr_t first, long count, long index, uint32_t len)
{
	size_t size = count * sizeof(struct ras_site);
	struct ras_site *sites = map_pages(size / page_size() + 1, PROT_READ | PROT_WRITE,
					   MAP_PRIVATE);

	for (long i = 0; i < count; i++) {
		sites[i].offset = first + i * SITE_STRIDE - (uintptr_t)&sites[i];
		sites[i].len = i == index ? len : IDLE_SITE_LEN;
	}
	for (long i = 0; i < count; i += count / TABLES)
		must(!pr_ras(PR_RAS_ADD_SITES, (uintptr_t)&sites[i], count / TABLES, 0));
	munmap(sites, size + 1);
}

#endif /* RAS_EVENTS_H */
