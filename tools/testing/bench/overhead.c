// SPDX-License-Identifier: GPL-2.0
/*
 * What the kernel costs a program that runs no sequence. Its arguments say what
 * it has registered:
 *
 *   ranges          16 ranges, on both sides of its code
 *   ranges-missed   the same, and the inline filter passes every PC on to the core
 *   libras          the site table that comes with libras, which it only checks
 *   sites N         N sites in 100 tables, all through its code
 *   memory N        the same, and it prints only how much kernel memory they take
 */
#include <string.h>
#include <sys/wait.h>

#include "events.h"

#define TLB_PAGES	256

extern char __executable_start[], etext[];

LOOP(system_call, syscall(SYS_getppid))
LOOP(touch_many_pages, ONCE(pages[count % TLB_PAGES * 2 * page]))
LOOP(touch_other_pages, ONCE(pages[(TLB_PAGES + count % TLB_PAGES) * 2 * page]))

/* Reads of the zero page, the cheapest fault there is. */
static void fault_in(long count)
{
	for (long i = 0; i < count; i++)
		ONCE(pages[i * page]);
}

/* After the kernel has removed an entry, QEMU keeps the next that are evicted: useless ones. */
static double median_time_with_cold_tlb(void (*loop)(long), long count)
{
	double times[RUNS];

	for (int run = 0; run < RUNS; run++) {
		ONCE(pages[page]);
		must(!madvise(pages + page, page, MADV_DONTNEED));
		touch_other_pages(2 * TLB_PAGES);
		times[run] = time_of(loop, count);
	}
	qsort(times, RUNS, sizeof(*times), ascending);
	return times[RUNS / 2];
}

static double refill_time(void)
{
	const long count = 4 * TLB_PAGES;

	touch_many_pages(TLB_PAGES);
	return (median_time_with_cold_tlb(touch_many_pages, count) -
		median_time_with_cold_tlb(empty_loop, count)) / count;
}

static void install_ranges(bool defeat_filter)
{
	for (int i = 0; i < RAS_MAX_RANGES; i++) {
		unsigned long start = (i % 2 ? 0x1000 : 0x70001000) + 32 * i;
		bool is_long = defeat_filter && i == RAS_MAX_RANGES - 2;

		must(!pr_ras(PR_RAS_INSTALL, start, is_long ? 0x800000 : 32, 32));
	}
}

static void add_sites(long count)
{
	uintptr_t first = (uintptr_t)__executable_start;

	must(first + count * SITE_STRIDE > (uintptr_t)etext);
	add_tables(first + SITE_STRIDE - IDLE_SITE_LEN, count, 0, IDLE_SITE_LEN);
}

/* Children do it many times over, as the kernel counts in pages and keeps some spare. */
static void report_memory(long count)
{
	const int children = 10;
	long before, with_tables;
	int go[2], done[2];
	char byte;

	must(!pipe(go) && !pipe(done));
	for (int i = 0; i < children; i++) {
		if (!fork()) {
			must(write(done[1], "", 1) == 1 && read(go[0], &byte, 1) == 1);
			add_sites(count);
			must(write(done[1], "", 1) == 1);
			pause();
		}
		must(read(done[0], &byte, 1) == 1);
	}
	before = kernel_memory();
	for (int i = 0; i < children; i++)
		must(write(go[1], "", 1) == 1 && read(done[0], &byte, 1) == 1);
	with_tables = kernel_memory();
	printf("memory %ld\n", (with_tables - before) * 1024 / children);
	fflush(stdout);
	signal(SIGTERM, SIG_IGN);
	kill(0, SIGTERM);
	while (wait(NULL) > 0)
		;
}

static void require_libras_table(void)
{
#ifdef WITH_LIBRAS
	static uint64_t reason_to_link;

	USE(__atomic_fetch_add(&reason_to_link, 1, __ATOMIC_SEQ_CST));
#endif
	must(strstr(read_file("/proc/self/ras") ?: "", "sites="));
}

static void set_up(char **words)
{
	if (!strcmp(words[0], "ranges"))
		install_ranges(false);
	else if (!strcmp(words[0], "ranges-missed"))
		install_ranges(true);
	else if (!strcmp(words[0], "libras"))
		require_libras_table();
	else if (!strcmp(words[0], "sites") && words[1])
		add_sites(atol(words[1]));
	else
		give_up(__FILE__, __LINE__, "the arguments are known");
}

int main(int argc, char **argv)
{
	if (argc > 2 && !strcmp(argv[1], "memory")) {
		report_memory(atol(argv[2]));
		return 0;
	}
	if (argc > 1)
		set_up(argv + 1);
	prepare_events(4 * TLB_PAGES);

	report("system-call", system_call);
	report("signal", signal_self);
	printf("page-fault %.2f\n", fault_time(fault_in));
	printf("interrupt %.2f\n", tick_time(empty_loop));
	printf("tlb-refill %.2f\n", refill_time());
	printf("context-switch %.2f\n", switch_time());
	return 0;
}
