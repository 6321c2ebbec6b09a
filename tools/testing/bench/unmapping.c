// SPDX-License-Identifier: GPL-2.0
/*
 * What it costs to add and unmap site tables when there are many, and how long
 * that keeps a real-time thread waiting.
 */
#include <errno.h>
#include <sched.h>
#include <sys/mman.h>

#include "measure.h"

/* Code that never runs: a page for each table. */
#define BASE		0x20000000UL
#define AREA		(RAS_MAX_TABLES * page_size())
#define FEW		4
#define TRIES		3
#define NAP_NS		1000000

static struct ras_site *records;
static uint64_t longest_wait;

static long add_table(uintptr_t code, long count)
{
	for (long i = 0; i < count; i++)
		records[i] = (struct ras_site){ code + 4 * i - (uintptr_t)&records[i], 4 };
	return pr_ras(PR_RAS_ADD_SITES, (uintptr_t)records, count, 0);
}

static void fill_area(long tables)
{
	must(mmap((void *)BASE, AREA, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) ==
	     (void *)BASE);
	for (long i = 0; i < tables; i++)
		must(!add_table(BASE + i * page_size(), 1));
}

static void unmap_all(long unused)
{
	must(!munmap((void *)BASE, AREA));
}

/* Each call takes the next from the start, so that no mapping is split. */
static void unmap_one(long page)
{
	must(!munmap((void *)BASE + page * page_size(), page_size()));
}

static void add_in_the_way(long unused)
{
	must(add_table(BASE, 2) == -EEXIST);
}

static void add_one_too_many(long unused)
{
	must(add_table(BASE - 8, 2) == -E2BIG);
}

/* A tick may fall into any one try. */
static void report_least(const char *name, long tables, void (*call)(long), bool refills)
{
	double least = 0;

	for (int try = 0; try < TRIES; try++) {
		double time;

		if (!try || refills)
			fill_area(tables);
		time = time_of(call, try);
		least = !try || time < least ? time : least;
	}
	printf("%s-%ld %.0f\n", name, tables, least);
}

static void *keep_waking(void *unused)
{
	struct sched_param priority = { .sched_priority = 1 };

	must(!pthread_setschedparam(pthread_self(), SCHED_FIFO, &priority));
	for (;;) {
		uint64_t due = now_ns() + NAP_NS;
		struct timespec at = { due / 1000000000, due % 1000000000 };

		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &at, NULL);
		if (now_ns() - due > ONCE(longest_wait))
			ONCE(longest_wait) = now_ns() - due;
	}
	return NULL;
}

static void report_longest_waits(void)
{
	uint64_t with_many;
	pthread_t waiter;

	must(!pthread_create(&waiter, NULL, keep_waking, NULL));
	fill_area(RAS_MAX_TABLES);
	fill_area(0);
	with_many = ONCE(longest_wait);
	/* The largest table, and then its twin. */
	must(!add_table(BASE, RAS_MAX_SITES) && !add_table(BASE, RAS_MAX_SITES));
	unmap_all(0);
	printf("wait-largest %.0f\nwait-many %.0f\n", (double)ONCE(longest_wait), (double)with_many);
}

int main(void)
{
	records = map_pages(RAS_MAX_SITES * sizeof(*records) / page_size(), PROT_READ | PROT_WRITE,
			    MAP_PRIVATE);
	report_least("all", 400, unmap_all, true);
	report_least("all", RAS_MAX_TABLES, unmap_all, true);
	report_least("one", FEW, unmap_one, false);
	report_least("one", RAS_MAX_TABLES, unmap_one, false);
	report_least("refused", FEW, add_in_the_way, false);
	report_least("refused", RAS_MAX_TABLES, add_one_too_many, false);
	report_longest_waits();
	return 0;
}
