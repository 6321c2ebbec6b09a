// SPDX-License-Identifier: GPL-2.0
/*
 * PR_RAS_FEATURE_K1_SC: a store through k1 as an sc.
 */
#include <sys/ptrace.h>
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "harness.h"

/* Runs the code with the magic address in k1, and gives what it leaves in v0. */
#define AFTER_A_SYSTEM_CALL(code)							\
({											\
	register uint32_t v0 asm("$2") = SYS_getppid;					\
											\
	asm volatile(".set push\n.set noreorder\nsyscall\n" code "\n1:\n.set pop"	\
		     : "+r" (v0) :							\
		     : "$1", "$3", "$7", "$8", "$9", "$10", "$11", "$12", "$13", "$14",	\
		       "$15", "$24", "$25", "hi", "lo", "memory");			\
	v0;										\
})

static uint32_t failing_pair(void)
{
	return AFTER_A_SYSTEM_CALL("sw $2, 0($27)\naddiu $2, $0, 1");
}

FIXTURE(sc) {};
FIXTURE_TEARDOWN(sc) { }

FIXTURE_SETUP(sc)
{
	REQUIRE_FEATURE(K1_SC);
	must(!pr_ras(PR_RAS_ENABLE, PR_RAS_FEATURE_K1_SC, 0, 0));
}

/* Any one try may meet an interrupt. */
TEST_F(sc, stores_if_nothing_came_between)
{
	uint32_t word = 0, stored = 0;

	for (int i = 0; i < 100 && !stored; i++) {
		stored = 7;
		asm volatile("move $27, %1\nsw %0, 0($27)\naddiu %0, $0, 1"
			     : "+&r" (stored) : "r" (&word) : "memory");
	}
	EXPECT_EQ(1, stored);
	EXPECT_EQ(7, word);
}

TEST_F(sc, fails_after_an_exception)
{
	unsigned long before = counter("sc", "fault");

	EXPECT_EQ(0, failing_pair());
	EXPECT_LT(before, counter("sc", "fault"));
}

#define EXPECT_SIGBUS(code)				\
	do {						\
		pid_t child = fork();			\
							\
		if (!child)				\
			_exit(AFTER_A_SYSTEM_CALL(code)); \
		EXPECT_EQ(-SIGBUS, wait_for(child));	\
	} while (0)

TEST_F(sc, nothing_like_it_does)
{
	EXPECT_SIGBUS("sw $2, 0($27)\naddiu $3, $0, 1");
	EXPECT_SIGBUS("sw $2, 0($27)\naddiu $2, $0, 2");
	EXPECT_SIGBUS("sw $2, 4($27)\naddiu $2, $0, 1");
	EXPECT_SIGBUS("sh $2, 0($27)\naddiu $2, $0, 1");
	EXPECT_SIGBUS("lw $2, 0($27)\naddiu $2, $0, 1");
	EXPECT_SIGBUS("move $3, $27\nsw $2, 0($3)\naddiu $2, $0, 1");
	EXPECT_SIGBUS("sw $2, 0($27)\nbreak");
	EXPECT_SIGBUS("b 1f\nsw $2, 0($27)\naddiu $2, $0, 1");
}

/* A debugger steps over the store by putting a breakpoint on the next word. */
TEST_F(sc, fails_under_a_debugger_too)
{
	pid_t child = fork();
	int status;

	if (!child) {
		must(!ptrace(PTRACE_TRACEME, 0, 0, 0));
		_exit(AFTER_A_SYSTEM_CALL("sw $2, 0($27)\nbreak 5"));
	}
	ASSERT_EQ(child, waitpid(child, &status, 0));
	EXPECT_EQ(0, status);
	kill(child, SIGKILL);
}

TEST_F(sc, fork_keeps_it_and_exec_drops_it)
{
	pid_t child = fork();

	if (!child)
		_exit(failing_pair());
	EXPECT_EQ(0, wait_for(child));
	child = fork();
	if (!child)
		_exit(execl("/proc/self/exe", "has-not-asked", NULL));
	EXPECT_EQ(-SIGBUS, wait_for(child));
}

int main(int argc, char **argv)
{
	if (!strcmp(argv[0], "has-not-asked"))
		return failing_pair();
	return test_harness_run(argc, argv);
}
