// SPDX-License-Identifier: GPL-2.0
/*
 * Floating-point instructions in a sequence. Boot with "nofpu" to have them
 * emulated: each result must then be exact, or a signal.
 */
#include "kselftest_harness.h"
#include "schemes.h"

/* In sequences.S. */
bool fp_load_add(struct race_word *word), fp_store_add(struct race_word *word);
bool fp_load_last(struct race_word *word), fp_branch(struct race_word *word);
bool fp_then_add(struct race_word *word), llsc_add(struct race_word *word);
bool fp_after_add(struct race_word *word);
extern const char fp_load_add_end[], fp_store_add_end[], fp_load_last_end[], fp_branch_end[];
extern const char fp_then_add_start[], fp_then_add_end[], llsc_add_end[], fp_after_add_end[];

FIXTURE(fpu) { bool emulated; };
RANGE_AND_SITE_VARIANTS(fpu);
FIXTURE_TEARDOWN(fpu) { }

FIXTURE_SETUP(fpu)
{
	REQUIRE_FEATURE(RANGES);
	self->emulated = !strstr(read_file("/proc/cpuinfo"), "FPU V");
	protect(variant->scheme, fp_load_add, fp_load_add_end);
	protect(variant->scheme, fp_store_add, fp_store_add_end);
	protect(variant->scheme, fp_after_add, fp_after_add_end);
	protect(variant->scheme, fp_load_last, fp_load_last_end);
	protect(variant->scheme, fp_branch, fp_branch_end);
	protect(variant->scheme, fp_then_add_start, fp_then_add_end);
	protect(variant->scheme, llsc_add, llsc_add_end);
}

/* The signal that ends a child that calls this, or else what it left in the word. */
static int fate(race_add_t *add, size_t offset)
{
	uint32_t *word = map_pages(1, PROT_READ | PROT_WRITE, MAP_SHARED);
	pid_t child = fork();
	int status;

	if (!child) {
		add((void *)word + offset);
		_exit(*word);
	}
	status = wait_for(child);
	must(status >= 0 || !(word[0] | word[1]));
	return status;
}

TEST_F(fpu, race_load_at_the_restart_point)
{
	EXPECT_TRUE(race_is_exact(&(struct race){ .add = fp_load_add, .scheme = variant->scheme }));
}

/* The emulator goes on from one instruction to the next. */
TEST_F(fpu, race_emulator_runs_into_the_sequence)
{
	EXPECT_TRUE(race_is_exact(&(struct race){ .add = fp_then_add, .scheme = variant->scheme }));
}

/* Were the PC rewound under it, the emulator would go on after the load, and add twice. */
TEST_F(fpu, race_emulator_keeps_its_place)
{
	EXPECT_TRUE(race_is_exact(&(struct race){ fp_after_add, .scheme = variant->scheme }));
}

TEST_F(fpu, store_is_exact_or_refused)
{
	ASSERT_EQ(self->emulated ? -SIGILL : 1, fate(fp_store_add, 0));
	if (!self->emulated)
		EXPECT_TRUE(race_is_exact(&(struct race){ fp_store_add,
							  .scheme = variant->scheme }));
}

TEST_F(fpu, what_no_restart_could_follow_is_refused)
{
	EXPECT_EQ(self->emulated ? -SIGILL : 0, fate(fp_load_last, 0));
	EXPECT_EQ(self->emulated ? -SIGILL : 0, fate(fp_branch, 0));
	EXPECT_EQ(strstr(read_file("/proc/cpuinfo"), "mips1\n") ? -SIGILL : 1, fate(llsc_add, 0));
}

TEST_F(fpu, misaligned_load_gets_sigbus)
{
	EXPECT_EQ(-SIGBUS, fate(fp_load_last, 1));
	EXPECT_EQ(-SIGBUS, fate(fp_load_add, 1));
}

TEST_HARNESS_MAIN
