// SPDX-License-Identifier: GPL-2.0
/*
 * Breakpoints in a sequence, as a debugger sets them.
 */
#include <sys/ptrace.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "schemes.h"

#if defined(__arm__)
typedef uint32_t instruction_t;
#define BREAKPOINT	0xe7f001f0
#define USER_PC		(15 * 4)
#elif defined(__sh__)
typedef uint16_t instruction_t;
#define BREAKPOINT	0xc3c3
#define USER_PC		(16 * 4)
#else
typedef uint32_t instruction_t;
#define BREAKPOINT	0x0000000d
#define USER_PC		64
#endif

#define OLD	0x1111
#define OURS	0x2222
#define THEIRS	0x3333

#define START	((const char *)single_add)
#define STORE	(single_add_end - sizeof(instruction_t))

static pid_t tracee;
static struct race_word *word;

static int stop_signal(void)
{
	int status;

	must(waitpid(tracee, &status, 0) == tracee);
	return WIFSTOPPED(status) ? WSTOPSIG(status) : 0;
}

/* Leaves the tracee stopped, just before it calls @body and exits with the result. */
static void start(int (*body)(void))
{
	tracee = fork();
	if (!tracee) {
		setrlimit(RLIMIT_CORE, &(struct rlimit){});
		must(!ptrace(PTRACE_TRACEME, 0, 0, 0) && !kill(getpid(), SIGSTOP));
		_exit(body());
	}
	must(stop_signal() == SIGSTOP);
}

static const char *pc(void)
{
	return (const char *)ptrace(PTRACE_PEEKUSER, tracee, USER_PC, 0);
}

static void set_pc(const void *to)
{
	must(!ptrace(PTRACE_POKEUSER, tracee, USER_PC, to));
}

/* Runs to a breakpoint, and takes it out again. */
static void run_to(const char *address)
{
	const char *aligned = address - (uintptr_t)address % sizeof(long);
	long original = *(const long *)aligned, patched = original;

	memcpy((char *)&patched + (address - aligned), &(instruction_t){ BREAKPOINT },
	       sizeof(instruction_t));
	must(!ptrace(PTRACE_POKETEXT, tracee, aligned, patched));
	must(!ptrace(PTRACE_CONT, tracee, 0, 0) && stop_signal() == SIGTRAP);
	must(!ptrace(PTRACE_POKETEXT, tracee, aligned, original));
}

static int finish(int signal)
{
	must(!ptrace(PTRACE_DETACH, tracee, 0, signal));
	return wait_for(tracee);
}

static int add_once(void)
{
	single_add(word);
	return 0;
}

FIXTURE(tracer) {};
RANGE_AND_SITE_VARIANTS(tracer);
FIXTURE_TEARDOWN(tracer) { }

FIXTURE_SETUP(tracer)
{
	REQUIRE_FEATURE(RANGES);
	protect(variant->scheme, single_add, single_add_end);
	word = map_pages(1, PROT_READ | PROT_WRITE, MAP_SHARED);
}

TEST_F(tracer, race_each_step_gets_further)
{
	unsigned long before = counter(variant->scheme, NULL);
	uint32_t expected = 1;

	start(add_once);
	for (const char *next = START; next <= single_add_end; next += sizeof(instruction_t)) {
		run_to(next);
		ASSERT_EQ(next, pc());
		ONCE(word->value) += 100;
		expected += 100;
	}
	EXPECT_EQ(0, finish(0));
	EXPECT_EQ(expected, ONCE(word->value));
	EXPECT_GT(counter(variant->scheme, NULL), before);
}

TEST_F(tracer, pc_may_be_moved_out)
{
	start(add_once);
	run_to(STORE);
	set_pc(single_add_end);
	EXPECT_EQ(0, finish(0));
	EXPECT_EQ(0, ONCE(word->value));
}

static void exit_unless_restarted(int signal, siginfo_t *info, void *context)
{
	_exit(context_pc(context) != (uintptr_t)START);
}

TEST_F(tracer, race_handler_sees_the_restart)
{
	on_signal(SIGTRAP, exit_unless_restarted, 0);
	start(add_once);
	run_to(STORE);
	EXPECT_EQ(0, finish(SIGTRAP));
}

TEST_F(tracer, race_core_dump_sees_the_restart)
{
	unsigned long before;

	start(add_once);
	run_to(STORE);
	before = counter(variant->scheme, "signal");
	EXPECT_EQ(-SIGTRAP, finish(SIGTRAP));
	EXPECT_GT(counter(variant->scheme, "signal"), before);
}

TEST_F(tracer, race_other_stops_see_the_restart)
{
	word = map_pages(1, PROT_READ, MAP_PRIVATE);
	start(add_once);
	ASSERT_EQ(0, ptrace(PTRACE_CONT, tracee, 0, 0));
	ASSERT_EQ(SIGSEGV, stop_signal());
	EXPECT_EQ(START, pc());
	EXPECT_EQ(-SIGSEGV, finish(SIGSEGV));
}

static int pause_in_a_sequence(void)
{
	static uint32_t entries;

	do {
		entries = 0;
		probe_syscall(&entries, SYS_pause, NULL);
	} while (ONCE(entries) > 1);
	return 0;
}

TEST_F(tracer, race_sigtrap_that_was_sent_is_no_breakpoint)
{
	protect(variant->scheme, probe_syscall_start, probe_syscall_end);
	start(pause_in_a_sequence);
	ASSERT_EQ(0, ptrace(PTRACE_CONT, tracee, 0, 0));
	usleep(200000);
	ASSERT_EQ(0, syscall(SYS_tkill, tracee, SIGTRAP));
	ASSERT_EQ(SIGTRAP, stop_signal());
	EXPECT_EQ(&probe_syscall_start[0], pc());
	EXPECT_EQ(-SIGKILL, finish(SIGKILL));
}

static int fill_and_find_theirs(void)
{
	return fill_pair(&word->value, &word->lock, OURS) != THEIRS;
}

FIXTURE(between_stores) {};
FIXTURE_TEARDOWN(between_stores) { }

FIXTURE_SETUP(between_stores)
{
	REQUIRE_FEATURE(RANGES);
	ASSERT_EQ(0, add_fill_pair_site());
	word = map_pages(1, PROT_READ | PROT_WRITE, MAP_SHARED);
	word->value = OLD;
	start(fill_and_find_theirs);
	run_to(fill_pair_second);
}

TEST_F(between_stores, race_first_is_undone_once)
{
	EXPECT_EQ(&fill_pair_second[0], pc());
	EXPECT_EQ(OLD, ONCE(word->value));
	ONCE(word->value) = THEIRS;
	EXPECT_EQ(0, finish(0));
}

/* As when the debugger calls a function of the program. */
TEST_F(between_stores, race_pc_may_be_put_back)
{
	set_pc(single_add_end);
	run_to(single_add_end);
	ONCE(word->value) = THEIRS;
	set_pc(fill_pair_second);
	EXPECT_EQ(0, finish(0));
}

#ifdef __sh__
static int add_by_gusa(void)
{
	native_add_then_load(&word->value, &word->lock);
	return 0;
}

/* Its stack pointer is not real until the restart. */
TEST(gusa_is_restarted_before_the_stop)
{
	const instruction_t *code = (const void *)native_add_then_load;
	const int entry = 4, store = 7;

	REQUIRE_FEATURE(GUSA);
	word = map_pages(1, PROT_READ | PROT_WRITE, MAP_SHARED);
	start(add_by_gusa);
	run_to((const char *)&code[store]);
	EXPECT_EQ((const char *)&code[entry], pc());
	EXPECT_EQ(0, finish(0));
	EXPECT_EQ(1, ONCE(word->value));
}
#endif

TEST_HARNESS_MAIN
