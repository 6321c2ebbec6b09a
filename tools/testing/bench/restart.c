// SPDX-License-Identifier: GPL-2.0
/*
 * What an event costs when it finds the PC in a site.
 *
 *   usage: restart [PERCENT SITES [range]]
 *
 * The site lies that far along its table, and the table as far along the list. A
 * range adds a search. Without arguments there is no table.
 *
 * Link it at an address that leaves room for all the sites below it.
 */
#include <sys/wait.h>

#include "events.h"

/* A function that is a site as a whole. Its section tells where it ends. */
#define SITE(name)	__attribute__((noipa, section(#name "_site"))) name
#define SITE_LEN(name)	(__stop_##name##_site - (char *)name)

extern char __stop_peek_site[], __stop_spin_site[];

static long sites, percent;
static uintptr_t after_system_call;

/* With the nop, events find the PC past the start. */
static void SITE(peek)(const char *p)
{
	asm volatile("nop");
	USE(ONCE(*p));
	/* A restart needs the address again. */
	USE(p);
}

/* The count stays in its register, so after a restart the loop goes on where it was. */
static void SITE(spin)(long count)
{
	asm volatile("nop");
	do {
		asm volatile("" : "+r" (count));
	} while (--count > 0);
}

static void fault_in(long count)
{
	for (long i = 0; i < count; i++)
		peek(&pages[i * page]);
}

static double faults(void)
{
	return fault_time(fault_in);
}

static double interrupts(void)
{
	return tick_time(spin);
}

static double signals(void)
{
	return per_iteration(signal_self) - per_iteration(empty_loop);
}

static void note_pc(int signal, siginfo_t *info, void *context)
{
	after_system_call = context_pc(context);
}

/* In a child, with tables of its own. At least @restarts must be counted. */
static void report_in(const char *name, double (*measure)(void), uintptr_t site, uint32_t len,
		      unsigned long restarts)
{
	long in_table = sites / TABLES;
	long index = (TABLES - 1) * percent / 100 * in_table + (in_table - 1) * percent / 100;
	pid_t child = fork();

	if (!child) {
		unsigned long before = sites ? counter("site", NULL) : 0;

		prepare_events(4 * FAULT_PAGES);
		if (sites)
			add_tables(site - index * SITE_STRIDE, sites, index, len);
		printf("%s %.2f\n", name, measure());
		must(!sites || counter("site", NULL) - before >= restarts);
		exit(0);
	}
	must(!wait_for(child));
}

int main(int argc, char **argv)
{
	if (argc > 2) {
		percent = atol(argv[1]);
		sites = atol(argv[2]);
	}
	if (argc > 3)
		must(!pr_ras(PR_RAS_INSTALL, 0x1000, 32, 0));
	on_signal(SIGUSR2, note_pc, 0);
	syscall(SYS_kill, getpid(), SIGUSR2);

	report_in("page-fault", faults, (uintptr_t)peek, SITE_LEN(peek), RUNS * RUNS * FAULT_PAGES);
	report_in("interrupt", interrupts, (uintptr_t)spin, SITE_LEN(spin), TICKS * 9 / 10);
	/* A system call just before a site leaves the PC at its start. */
	report_in("signal", signals, after_system_call, IDLE_SITE_LEN, 0);
	report_in("context-switch", switch_time, after_system_call, IDLE_SITE_LEN, 0);
	return 0;
}
