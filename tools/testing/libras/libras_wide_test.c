// SPDX-License-Identifier: GPL-2.0
/*
 * libras's two-store sites, on an object whose halves are in two pages: nobody
 * may ever see one half changed.
 */
#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "kselftest_harness.h"
#include "decode.h"
#include "libras_races.h"

/* Adding 1 changes both halves. */
#define BEFORE	0x11111111ffffffffULL
#define OTHER	0x77777777ffffffffULL

/* Raises a signal, with the PC on it. */
#if defined(__sh__)
#define TRAP 0x0000
#elif defined(__arm__)
#define TRAP 0xe7f000f0
#else
#define TRAP 0x0000000d
#endif

static char *map_two_pages(int flags)
{
	return map_pages(2, PROT_READ | PROT_WRITE, flags);
}

static volatile wide_t *across(char *pages)
{
	return (wide_t *)(pages + page_size() - 4);
}

static uint64_t increment(volatile wide_t *object)
{
	return lib__atomic_fetch_add_8(object, 1, SEQ_CST);
}

FIXTURE(wide) {
	char *pages;
	volatile wide_t *object;
};

FIXTURE_SETUP(wide)
{
	REQUIRE_FEATURE(RANGES);
	ASSERT_TRUE(ras_features() & RAS_HAS_SEQUENCES);
	self->pages = map_two_pages(MAP_SHARED);
	self->object = across(self->pages);
	*self->object = BEFORE;
}

FIXTURE_TEARDOWN(wide)
{
}

TEST_F(wide, race_read_only_half_kills_and_changes_nothing)
{
	for (int half = 0; half < 2; half++) {
		unsigned long undone = counter("undo", NULL);
		pid_t child = fork();

		if (!child) {
			must(!mprotect(self->pages + half * page_size(), page_size(), PROT_READ));
			_exit(increment(self->object));
		}
		EXPECT_EQ(-SIGSEGV, wait_for(child));
		EXPECT_EQ(BEFORE, *self->object);
		EXPECT_LE(undone + half, counter("undo", NULL));
	}
}

TEST_F(wide, copy_on_write_half)
{
	for (int half = 0; half < 2; half++) {
		char *pages = map_two_pages(MAP_PRIVATE);
		volatile wide_t *object = across(pages);
		pid_t child;

		*object = BEFORE;
		child = fork();
		if (!child) {
			ONCE(pages[!half * page_size() + 8]) = 1;
			_exit(increment(object) != BEFORE || *object != BEFORE + 1);
		}
		EXPECT_EQ(0, wait_for(child));
		EXPECT_EQ(BEFORE, *object);
	}
}

/* A discarded page is read as the zero page, so its store faults as well. */
TEST_F(wide, discarded_half)
{
	for (int half = 0; half < 2; half++) {
		char *pages = map_two_pages(MAP_PRIVATE);
		volatile wide_t *object = across(pages);
		uint64_t left = BEFORE;

		*object = BEFORE;
		memset((char *)&left + 4 * half, 0, 4);
		ASSERT_EQ(0, madvise(pages + half * page_size(), page_size(), MADV_DONTNEED));
		EXPECT_EQ(left, lib__atomic_fetch_add_8(object, OTHER, SEQ_CST));
		EXPECT_EQ(left + OTHER, *object);
	}
}

/* Returns the instruction that was there. */
static instruction_t poke(pid_t child, uintptr_t address, instruction_t code)
{
	union {
		long word;
		instruction_t codes[sizeof(long) / sizeof(instruction_t)];
	} text = { ptrace(PTRACE_PEEKTEXT, child, address & ~3UL, NULL) };
	instruction_t *slot = &text.codes[address % 4 / sizeof(instruction_t)], old = *slot;

	*slot = code;
	must(!ptrace(PTRACE_POKETEXT, child, address & ~3UL, text.word));
	return old;
}

static void run_until_stop(pid_t child)
{
	int status;

	must(waitpid(child, &status, 0) == child && WIFSTOPPED(status));
}

/* A child that is stopped at @pc in an increment, and exits with 0 if that finds OTHER. */
static pid_t stop_at(uintptr_t pc, volatile wide_t *object)
{
	pid_t child = fork();
	instruction_t original;

	if (!child) {
		must(!ptrace(PTRACE_TRACEME, 0, NULL, NULL) && !kill(getpid(), SIGSTOP));
		_exit(increment(object) != OTHER);
	}
	run_until_stop(child);
	original = poke(child, pc, TRAP);
	must(!ptrace(PTRACE_CONT, child, NULL, NULL));
	run_until_stop(child);
	poke(child, pc, original);
	return child;
}

static uintptr_t next_boundary(uintptr_t pc)
{
	return pc + (1 + decode(pc).has_delay_slot) * sizeof(instruction_t);
}

TEST_F(wide, race_tracer_writes_at_each_boundary)
{
	const struct ras_site *site = site_of(lib__atomic_fetch_add_8);

	for (uintptr_t pc = site_start(site); pc < site_end(site); pc = next_boundary(pc)) {
		pid_t child;

		*self->object = BEFORE;
		child = stop_at(pc, self->object);
		EXPECT_EQ(BEFORE, *self->object);
		*self->object = OTHER;
		ASSERT_EQ(0, ptrace(PTRACE_CONT, child, NULL, NULL));
		EXPECT_EQ(0, wait_for(child));
		EXPECT_EQ(OTHER + 1, *self->object);
	}
}

/* A second undo, on the way to its death, would lose our store. */
TEST_F(wide, race_killed_while_stopped_between_the_stores)
{
	uintptr_t last = site_end(site_of(lib__atomic_fetch_add_8)) - sizeof(instruction_t);
	pid_t child = stop_at(last, self->object);

	EXPECT_EQ(BEFORE, *self->object);
	*self->object = 42;
	ASSERT_EQ(0, kill(child, SIGKILL));
	EXPECT_EQ(-SIGKILL, wait_for(child));
	EXPECT_EQ(42, *self->object);
}

/* Waking up preempts the child, which is killed wherever that found it. */
TEST_F(wide, race_killed_while_running)
{
	unsigned int between_stores = 0;

	if (!has_fine_timers())
		SKIP(return, "no fine timers");
	for (int round = 0; round < 500 && between_stores < 2; round++) {
		unsigned long undone;
		pid_t child;

		*self->object = 0;
		child = fork();
		if (!child) {
			yield_to_all();
			for (;;)
				add_step((void *)self->object);
		}
		while (!*self->object)
			usleep(500);
		undone = counter("undo", NULL);
		usleep(300 + rand() % 300);
		ASSERT_EQ(0, kill(child, SIGKILL));
		ASSERT_FALSE(is_torn(lib__atomic_load_8(self->object, SEQ_CST)));
		ASSERT_EQ(-SIGKILL, wait_for(child));
		ASSERT_FALSE(is_torn(*self->object));
		between_stores += counter("undo", NULL) != undone;
	}
	EXPECT_EQ(2, between_stores);
}

TEST_F(wide, needs_no_system_call_and_no_range)
{
	static char not_code[RAS_MAX_RANGES][8];
	pid_t child;

	for (int i = 0; i < RAS_MAX_RANGES; i++)
		ASSERT_EQ(0, pr_ras(PR_RAS_INSTALL, (uintptr_t)not_code[i], 8, 0));
	child = fork();
	if (!child) {
		must(!syscall(SYS_prctl, PR_SET_SECCOMP, SECCOMP_MODE_STRICT, 0, 0, 0));
		increment(self->object);
		syscall(SYS_exit, !add_to_object(self->pages + 3, 5));
	}
	EXPECT_EQ(0, wait_for(child));
	EXPECT_EQ(BEFORE + 1, *self->object);
}

TEST_HARNESS_MAIN
