// SPDX-License-Identifier: GPL-2.0
/*
 * Each event restarts a sequence by itself, and is counted and traced as what
 * it was.
 */
#include <pthread.h>
#include <sys/shm.h>
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "schemes.h"

/* How often a rare stray interrupt may be blamed before a test gives up. */
#define TRIES 5

static const char *scheme;
static uint32_t entries;

FIXTURE(event) {};
RANGE_AND_SITE_VARIANTS(event);
FIXTURE_TEARDOWN(event) { }

FIXTURE_SETUP(event)
{
	REQUIRE_FEATURE(RANGES);
	scheme = variant->scheme;
	protect(scheme, probe_syscall_start, probe_syscall_end);
	protect(scheme, probe_spin, probe_spin_end);
	protect(scheme, probe_load, probe_load_end);
}

/* Whether the probe started again, and the counter says why. */
static bool restarts_for(const char *event, void (*probe)(void))
{
	for (int try = 0; try < TRIES; try++) {
		unsigned long before = counter(scheme, event);

		entries = 0;
		probe();
		if (ONCE(entries) > 1 && counter(scheme, event) > before)
			return true;
	}
	return false;
}

static void spin(void)
{
	probe_spin(&entries, 50000000);
}

TEST_F(event, race_interrupt)
{
	EXPECT_TRUE(restarts_for("interrupt", spin));
}

static void touch_new_page(void)
{
	probe_load(&entries, map_pages(1, PROT_READ, MAP_PRIVATE));
}

TEST_F(event, race_fault)
{
	EXPECT_TRUE(restarts_for("fault", touch_new_page));
}

static void *keep_yielding(void *unused)
{
	for (;;)
		sched_yield();
	return NULL;
}

static void yield(void)
{
	/* Not every yield switches. */
	for (int i = 0; i < 100 && ONCE(entries) < 2; i++) {
		entries = 0;
		probe_syscall(&entries, SYS_sched_yield, NULL);
	}
}

TEST_F(event, race_resched)
{
	pthread_t other;

	ASSERT_EQ(0, pthread_create(&other, NULL, keep_yielding, NULL));
	EXPECT_TRUE(restarts_for("resched", yield));
}

static uintptr_t handler_saw;

static void note_pc(int signal, siginfo_t *info, void *context)
{
	handler_saw = context_pc(context);
}

static void pause_for_signal(void)
{
	tick_every(50000);
	probe_syscall(&entries, SYS_pause, NULL);
	tick_every(0);
}

TEST_F(event, race_signal)
{
	on_signal(SIGALRM, note_pc, 0);
	EXPECT_TRUE(restarts_for("signal", pause_for_signal));
	EXPECT_EQ((uintptr_t)probe_syscall_start, ONCE(handler_saw));
}

/* The mapping holds the last reference to a file, which task work then frees. */
static void detach_segment(void)
{
	int id = shmget(IPC_PRIVATE, page_size(), 0600);
	void *segment = shmat(id, NULL, 0);

	must(segment != (void *)-1 && !shmctl(id, IPC_RMID, NULL));
	probe_syscall(&entries, SYS_shmdt, segment);
}

TEST_F(event, race_task_work)
{
	EXPECT_TRUE(restarts_for("work", detach_segment));
}

TEST_F(event, nothing_restarts_without_an_event)
{
	int restarted = 0;

	for (int i = 0; i < 100; i++) {
		entries = 0;
		probe_syscall(&entries, SYS_getppid, NULL);
		restarted += ONCE(entries) > 1;
	}
	EXPECT_LT(restarted, 20);
}

/* With no handler, the kernel would restart the call by stepping the PC back. */
TEST_F(event, race_rewind_replaces_system_call_restart)
{
	pid_t child = fork();
	int status;

	if (!child) {
		alarm(3);
		probe_syscall(&entries, SYS_pause, NULL);
		_exit(ONCE(entries) < 2);
	}
	usleep(100000);
	kill(child, SIGSTOP);
	ASSERT_EQ(child, waitpid(child, &status, WUNTRACED));
	/* An early interrupt makes the probe skip its pause, and exit. */
	if (WIFSTOPPED(status)) {
		kill(child, SIGCONT);
		ASSERT_EQ(child, waitpid(child, &status, 0));
	}
	EXPECT_EQ(0, status);
}

TEST_F(event, race_tracepoint)
{
	unsigned long old_pc, new_pc;
	const char *line;
	char wanted[64];

	REQUIRE_ROOT();
	if (!enter_tracefs())
		SKIP(return, "no tracing");
	ASSERT_TRUE(write_file("trace", ""));
	ASSERT_TRUE(write_file("events/ras_fixup/ras_restart/enable", "1"));
	EXPECT_TRUE(restarts_for("fault", touch_new_page));
	ASSERT_TRUE(write_file("events/ras_fixup/ras_restart/enable", "0"));

	sprintf(wanted, "ras_restart: scheme=%s event=fault ", scheme);
	line = strstr(read_file("trace"), wanted);
	ASSERT_NE(NULL, line);
	old_pc = strtoul(strstr(line, "old_pc=") + strlen("old_pc="), NULL, 16);
	new_pc = strtoul(strstr(line, "new_pc=") + strlen("new_pc="), NULL, 16);
	EXPECT_EQ((uintptr_t)probe_load, new_pc);
	EXPECT_GT(old_pc, new_pc);
	EXPECT_LT(old_pc, (uintptr_t)probe_load_end);
}

TEST_HARNESS_MAIN
