// SPDX-License-Identifier: GPL-2.0
/*
 * gUSA registers that describe no real region.
 */
#include <sys/resource.h>
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "harness.h"

#define HANDLED 42

static void leave(int signal, siginfo_t *info, void *context)
{
	_exit(HANDLED);
}

/* Sets the registers, and then spins or pauses until the kernel looks. */
static int fate(uint32_t r0, uint32_t r1, uint32_t r15, bool pauses, int flags)
{
	pid_t child = fork();

	if (child)
		return wait_for(child);

	setrlimit(RLIMIT_CORE, &(struct rlimit){});
	use_signal_stack();
	on_signal(SIGSEGV, leave, flags);
	on_signal(SIGBUS, leave, flags);
	on_signal(SIGALRM, leave, flags);
	tick_every(20000);
	asm volatile("	tst	%3, %3\n"
		     "	mov	%0, r0\n"
		     "	mov	%1, r1\n"
		     "	mov	%2, r15\n"
		     "1:	bt	1b\n"
		     "	mov	%4, r3\n"
		     "	trapa	#0x1f\n"
		     "2:	bra	2b\n"
		     "	 nop"
		     : : "r" (r0), "r" (r1), "r" (r15), "r" (pauses), "I08" (SYS_pause)
		     : "r0", "r1", "r3", "t");
	__builtin_unreachable();
}

TEST(nonsense_ends_in_a_signal)
{
	static const uint32_t ends[] = { 0, 0x7ffffff1, 0x8c001000, 0xfffffffe };
	static const uint32_t stacks[] = { 0, 0x8c001000, 0xfffffff0 };
	static const uint32_t markers[] = { 0x80000000, 0xc0000000, -2, -1 };

	REQUIRE_FEATURE(GUSA);
	for (size_t i = 0; i < 4 * 3 * 4 * 4; i++) {
		int result = fate(ends[i % 4], stacks[i / 4 % 3], markers[i / 12 % 4],
				  i / 48 % 2, i / 96 ? SA_ONSTACK : 0);

		ASSERT_TRUE(result == HANDLED || result == -SIGSEGV)
			TH_LOG("case %zu: %d", i, result);
	}
}

/* A stock kernel takes r15 for a marker only if its top two bits are set. */
TEST(lower_values_of_r15_are_left_alone)
{
	void *absent = map_pages(1, PROT_READ, MAP_PRIVATE);
	uint32_t after;

	REQUIRE_FEATURE(GUSA);
	asm volatile("	mov	r15, r1\n"
		     "	mov	%2, r15\n"
		     "	mov.l	@%1, r0\n"
		     "	mov	r15, %0\n"
		     "	mov	r1, r15"
		     : "=&r" (after) : "r" (absent), "r" (0xbffffffc) : "r0", "r1");
	EXPECT_EQ(0xbffffffc, after);
}

TEST_HARNESS_MAIN
