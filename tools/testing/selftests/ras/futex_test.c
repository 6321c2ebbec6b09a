// SPDX-License-Identifier: GPL-2.0
/*
 * The operators of FUTEX_WAKE_OP, which have code of their own on these CPUs.
 */
#include <linux/futex.h>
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

TEST_HARNESS_MAIN
