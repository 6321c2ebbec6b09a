// SPDX-License-Identifier: GPL-2.0
/*
 * The operators and comparisons of FUTEX_WAKE_OP, which has code of its own on these CPUs.
 */
#include <linux/futex.h>
#include <pthread.h>
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "harness.h"

static uint32_t twelve_with(int op, int operand)
{
	uint32_t unused = 0, word = 12;

	must(syscall(SYS_futex, &unused, FUTEX_WAKE_OP, 0, 0, &word,
		     FUTEX_OP(op, operand, FUTEX_OP_CMP_EQ, 0)) == 0);
	return ONCE(word);
}

TEST(operators)
{
	EXPECT_EQ(9, twelve_with(FUTEX_OP_SET, 9));
	EXPECT_EQ(21, twelve_with(FUTEX_OP_ADD, 9));
	EXPECT_EQ(13, twelve_with(FUTEX_OP_OR, 9));
	EXPECT_EQ(5, twelve_with(FUTEX_OP_XOR, 9));
	EXPECT_EQ(4, twelve_with(FUTEX_OP_ANDN, 8));
	EXPECT_EQ(12, twelve_with(FUTEX_OP_ANDN, 0));
	EXPECT_EQ(8, twelve_with(FUTEX_OP_ANDN | FUTEX_OP_OPARG_SHIFT, 2));
}

static void *waiter(void *word)
{
	must(!syscall(SYS_futex, word, FUTEX_WAIT, 0, NULL));
	return NULL;
}

/* Whether a thread that waits on a word is woken, when that goes from @old to 100. */
static bool wakes(int old, int comparison, int operand)
{
	uint32_t unused = 0, entrance = 0, word = old;
	pthread_t thread;
	long woken;

	/* Only a thread that is asleep can be moved. */
	must(!pthread_create(&thread, NULL, waiter, &entrance));
	while (syscall(SYS_futex, &entrance, FUTEX_CMP_REQUEUE, 0, 1, &word, 0) != 1)
		usleep(1000);
	woken = syscall(SYS_futex, &unused, FUTEX_WAKE_OP, 0, 1, &word,
			FUTEX_OP(FUTEX_OP_SET, 100, comparison, operand));
	must(woken + syscall(SYS_futex, &word, FUTEX_WAKE, 1) == 1);
	must(!pthread_join(thread, NULL));
	return woken;
}

TEST(comparisons)
{
	for (int old = -1; old <= 2; old++) {
		EXPECT_EQ(old == 1, wakes(old, FUTEX_OP_CMP_EQ, 1));
		EXPECT_EQ(old != 1, wakes(old, FUTEX_OP_CMP_NE, 1));
		EXPECT_EQ(old < 1, wakes(old, FUTEX_OP_CMP_LT, 1));
		EXPECT_EQ(old <= 1, wakes(old, FUTEX_OP_CMP_LE, 1));
		EXPECT_EQ(old > 1, wakes(old, FUTEX_OP_CMP_GT, 1));
		EXPECT_EQ(old >= 1, wakes(old, FUTEX_OP_CMP_GE, 1));
	}
}

TEST_HARNESS_MAIN
