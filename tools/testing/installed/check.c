// SPDX-License-Identifier: GPL-2.0
/* This uses no atomic operation, so that it does not rest on what it judges. */
#include <glob.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

#define WORKERS		3
#define TICKS		60
#define TICK_MICROSECONDS 2003
#define ENOUGH_RESTARTS	3
#define MAX_ROUNDS	20
#define HUNG_SECONDS	30

enum { EXACT, INEXACT, BROKEN };

static int checks, failures;

static const struct race *running;
static pid_t referee;
static volatile sig_atomic_t ticks;
static __thread volatile uint32_t handler_steps;
static volatile uint32_t *steps_by_worker, *plain_count;

bool on_our_kernel(void)
{
	return getenv("RAS_KERNEL");
}

void *map_pages(int count, bool shared)
{
	void *pages = mmap(NULL, count * getpagesize(), PROT_READ | PROT_WRITE,
			   MAP_ANONYMOUS | (shared ? MAP_SHARED : MAP_PRIVATE), -1, 0);

	if (pages == MAP_FAILED)
		_exit(BROKEN);
	return pages;
}

void check(bool right, const char *name)
{
	printf("%s %d %s\n", right ? "ok" : "not ok", ++checks, name);
	fflush(stdout);
	failures += !right;
}

int checks_done(void)
{
	printf("1..%d\n", checks);
	return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

static void tick(int signal)
{
	if (ticks++ >= TICKS)
		return;
	if (running->rivals == THREADS_AND_HANDLERS || running->rivals == PROCESSES_AND_HANDLERS)
		handler_steps += running->step();
	/* So that a rival runs in the middle of whatever was interrupted. */
	sched_yield();
}

static void mask_ticks(int how)
{
	sigset_t alarm;

	sigemptyset(&alarm);
	sigaddset(&alarm, SIGALRM);
	pthread_sigmask(how, &alarm, NULL);
}

static void start_ticks(void)
{
	struct itimerval often = { { 0, TICK_MICROSECONDS }, { 0, TICK_MICROSECONDS } };
	struct sigaction action = { .sa_handler = tick };

	sigaction(SIGALRM, &action, NULL);
	setitimer(ITIMER_REAL, &often, NULL);
}

static void *work(void *number)
{
	uint32_t steps = 0;

	mask_ticks(SIG_UNBLOCK);
	while (ticks < TICKS)
		steps += running->step();
	mask_ticks(SIG_BLOCK);
	steps_by_worker[(uintptr_t)number] = steps + handler_steps;
	return NULL;
}

static void race_threads(void)
{
	pthread_t threads[WORKERS];

	for (uintptr_t i = 0; i < WORKERS; i++) {
		if (pthread_create(&threads[i], NULL, work, (void *)i))
			_exit(BROKEN);
	}
	start_ticks();
	for (int i = 0; i < WORKERS; i++)
		pthread_join(threads[i], NULL);
}

static void race_processes(void)
{
	int status;

	for (uintptr_t i = 0; i < WORKERS; i++) {
		if (!fork()) {
			start_ticks();
			work((void *)i);
			_exit(0);
		}
	}
	for (int i = 0; i < WORKERS; i++) {
		if (wait(&status) < 0 || status)
			_exit(BROKEN);
	}
}

static int referee_round(void)
{
	uint32_t steps = 0;

	/* Only the workers take the signal, so it lands among their atomics. */
	mask_ticks(SIG_BLOCK);
	steps_by_worker = map_pages(1, true);
	if (running->prepare)
		running->prepare();

	if (running->rivals == THREADS || running->rivals == THREADS_AND_HANDLERS)
		race_threads();
	else
		race_processes();

	for (int i = 0; i < WORKERS; i++)
		steps += steps_by_worker[i];
	if (!steps)
		return BROKEN;
	return running->is_exact(steps) ? EXACT : INEXACT;
}

static void end_hung_round(int signal)
{
	kill(-referee, SIGKILL);
}

static int run_round(const struct race *race)
{
	struct sigaction action = { .sa_handler = end_hung_round, .sa_flags = SA_RESTART };
	int status = 0;

	running = race;
	fflush(stdout);
	referee = fork();
	if (referee < 0)
		return BROKEN;
	if (!referee) {
		setpgid(0, 0);
		_exit(referee_round());
	}
	sigaction(SIGALRM, &action, NULL);
	alarm(HUNG_SECONDS);
	waitpid(referee, &status, 0);
	alarm(0);

	if (WIFEXITED(status))
		return WEXITSTATUS(status);
	printf("# %s hung or crashed: signal %d\n", race->name, WTERMSIG(status));
	return BROKEN;
}

unsigned long sum_of_counters(const char *directory)
{
	unsigned long sum = 0;
	char text[64];
	glob_t found;

	snprintf(text, sizeof(text), "/sys/kernel/ras_fixup/%s/*", directory);
	if (glob(text, 0, NULL, &found))
		return 0;
	for (size_t i = 0; i < found.gl_pathc; i++) {
		FILE *file = fopen(found.gl_pathv[i], "r");

		if (!file || !fgets(text, sizeof(text), file))
			_exit(BROKEN);
		sum += strtoul(text, NULL, 10);
		fclose(file);
	}
	globfree(&found);
	return sum;
}

void check_race(const struct race *race)
{
	const char *directory = race->counted_in ? getenv(race->counted_in) : NULL;
	unsigned long before = directory ? sum_of_counters(directory) : 0, counted = 0;
	bool enough = !directory;
	int outcome, rounds = 0;

	do {
		outcome = run_round(race);
		if (directory) {
			counted = sum_of_counters(directory) - before;
			enough = counted >= ENOUGH_RESTARTS;
		}
	} while (outcome == EXACT && !enough && ++rounds < MAX_ROUNDS + race->more_rounds);

	if (outcome != EXACT)
		printf("# %s\n", outcome == INEXACT ? "the total is wrong" : "it did not finish");
	else if (directory)
		printf("# %s counted %lu\n", directory, counted);
	check(outcome == EXACT && enough, race->name);
}

static void map_plain_count(void)
{
	plain_count = map_pages(1, true);
}

static bool step_plainly(void)
{
	bool (*volatile call)(void) = on_our_kernel;
	uint32_t old = *plain_count;

	/* A call in between gives every emulator a place to interrupt. */
	call();
	*plain_count = old + 1;
	return true;
}

static bool plain_is_exact(uint32_t steps)
{
	return *plain_count == steps;
}

void check_control(enum rivals rivals)
{
	static const char *const names[] = {
		[THREADS_AND_HANDLERS]		= "plain_counter_loses_to_threads_and_handlers",
		[PROCESSES_AND_HANDLERS]	= "plain_counter_loses_to_processes_and_handlers",
		[THREADS]			= "plain_counter_loses_to_threads",
		[PROCESSES]			= "plain_counter_loses_to_processes",
	};
	struct race race = { names[rivals], rivals, map_plain_count, step_plainly, plain_is_exact };

	check(run_round(&race) == INEXACT, race.name);
}
