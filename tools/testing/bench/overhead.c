// SPDX-License-Identifier: GPL-2.0
/*
 * What the kernel costs a program that runs no sequence. Its arguments say what
 * it has registered:
 *
 *   ranges          16 ranges, on both sides of its code
 *   ranges-missed   the same, and the inline filter passes every PC on to the core
 *   libras          the site table that comes with libras, which it only checks
 *   sites N         N sites in 100 tables, all through its code. One more figure
 *                   is then for a page fault that restarts a site.
 *   memory N        the same, and it prints only how much kernel memory they take
 */
#include <sched.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "measure.h"

#define TLB_PAGES	256
#define FAULT_PAGES	16
#define TICKS		400
#define TABLES		100
#define SITE_STRIDE	64

#ifdef __sh__
#define INSTRUCTION_LEN	2
#else
#define INSTRUCTION_LEN	4
#endif

extern char __executable_start[], etext[];

static char *pages;
static size_t page;
static pid_t self;

LOOP(system_call, syscall(SYS_getppid))
LOOP(signal_self, syscall(SYS_kill, self, SIGUSR1))
LOOP(yield, sched_yield())
LOOP(touch_many_pages, ONCE(pages[count % TLB_PAGES * 2 * page]))
LOOP(touch_other_pages, ONCE(pages[(TLB_PAGES + count % TLB_PAGES) * 2 * page]))

static void ignore(int signal, siginfo_t *info, void *context)
{
}

static void *keep_yielding(void *unused)
{
	for (;;)
		sched_yield();
	return NULL;
}

/* Reads of the zero page, the cheapest fault there is. */
static void fault_in(long count)
{
	for (long i = 0; i < count; i++)
		ONCE(pages[i * page]);
}

/* In a site of two instructions, the fault finds the PC on the second. */
static __attribute__((noipa, aligned(SITE_STRIDE))) char peek(const char *p)
{
	asm volatile("nop");
	return ONCE(*p);
}

static void fault_in_site(long count)
{
	for (long i = 0; i < count; i++)
		peek(&pages[i * page]);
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

/* What a timer tick adds to a spin that is much shorter than the time between two. */
static double tick_time(void)
{
	static double excess[TICKS];
	const long spins = 20000;
	double least = least_time_of(empty_loop, spins), quiet_sum = 0, sum = 0;
	int quiet = 0;

	for (int ticks = 0; ticks < TICKS;) {
		double more = time_of(empty_loop, spins) - least;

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

static void install_ranges(bool defeat_filter)
{
	for (int i = 0; i < RAS_MAX_RANGES; i++) {
		unsigned long start = (i % 2 ? 0x1000 : 0x70001000) + 32 * i;
		bool is_long = defeat_filter && i == RAS_MAX_RANGES - 2;

		must(!pr_ras(PR_RAS_INSTALL, start, is_long ? 0x800000 : 32, 32));
	}
}

/*
 * No PC is ever past the start of a site of two bytes, so these can lie all through
 * the program, the C library included. The kernel has to search them all the same.
 * Only that of peek() is real.
 */
static void add_sites(long count)
{
	size_t size = count * sizeof(struct ras_site);
	struct ras_site *sites = map_pages(size / page_size() + 1, PROT_READ | PROT_WRITE,
					   MAP_PRIVATE);
	uintptr_t first = (uintptr_t)__executable_start;

	must(first + count * SITE_STRIDE > (uintptr_t)etext);
	for (long i = 0; i < count; i++) {
		uintptr_t start = first + i * SITE_STRIDE;
		bool is_real = start == (uintptr_t)peek;

		sites[i].offset = start + (is_real ? 0 : SITE_STRIDE - 2) - (uintptr_t)&sites[i];
		sites[i].len = is_real ? 2 * INSTRUCTION_LEN : 2;
	}
	for (long i = 0; i < count; i += count / TABLES)
		must(!pr_ras(PR_RAS_ADD_SITES, (uintptr_t)&sites[i], count / TABLES, 0));
	munmap(sites, size + 1);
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

static void report_restart(bool has_sites)
{
	unsigned long before = has_sites ? counter("site", "fault") : 0;

	printf("restart %.2f\n", fault_time(fault_in_site));
	must(!has_sites || counter("site", "fault") - before >= RUNS * RUNS * FAULT_PAGES);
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
	struct sched_param priority = { .sched_priority = 1 };
	pthread_t other;

	if (argc > 2 && !strcmp(argv[1], "memory")) {
		report_memory(atol(argv[2]));
		return 0;
	}
	if (argc > 1)
		set_up(argv + 1);
	self = getpid();
	page = page_size();
	pages = map_pages(4 * TLB_PAGES, PROT_READ, MAP_PRIVATE);
	on_signal(SIGUSR1, ignore, 0);

	report("system-call", system_call);
	report("signal", signal_self);
	printf("page-fault %.2f\n", fault_time(fault_in));
	report_restart(argc > 1 && !strcmp(argv[1], "sites"));
	printf("interrupt %.2f\n", tick_time());
	printf("tlb-refill %.2f\n", refill_time());

	/* Under SCHED_FIFO every yield is a switch, and there are two to an iteration. */
	must(!sched_setscheduler(0, SCHED_FIFO, &priority));
	must(!pthread_create(&other, NULL, keep_yielding, NULL));
	printf("context-switch %.2f\n", per_iteration(yield) / 2);
	return 0;
}
