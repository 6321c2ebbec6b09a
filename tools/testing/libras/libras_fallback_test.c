// SPDX-License-Identifier: GPL-2.0
/*
 * libras without its sites: another table is in their way, or the kernel is SMP
 * and has none.
 */
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "libras_races.h"
#include "libras_results.h"
#include "schemes.h"

/* A site of one byte restarts nothing. Too early for errno, so every call must succeed. */
static void obstruct_sites(void)
{
	static struct ras_site obstacle = { .len = 1 };

	obstacle.offset = site_start(LIBRAS_SITES) - (uintptr_t)&obstacle;
	if (syscall(SYS_prctl, PR_RAS, PR_RAS_FEATURES, 0, 0, 0) & PR_RAS_FEATURE_SITES)
		syscall(SYS_prctl, PR_RAS, PR_RAS_ADD_SITES, &obstacle, 1, 0);
}
RUN_BEFORE_LIBRAS(obstruct_sites);

TEST(sequences_are_off)
{
	EXPECT_EQ(RAS_HAS_LOCK_FREE_64, ras_features());
}

/* On SMP, rivals that never sleep run on the other CPU. */
static bool is_exact(struct race race)
{
	if (!has_feature(PR_RAS_FEATURE_RANGES))
		race.rivals = RIVAL_SPINNERS;
	return is_exact_without_restarts(race);
}

TEST(word_is_exact)
{
	EXPECT_TRUE(is_exact((struct race){ .add = fetch_add, .rival_add = foreign_add }));
}

TEST(word_is_exact_under_signals)
{
	EXPECT_TRUE(is_exact_without_restarts((struct race){
		.add = fetch_add,
		.rivals = RIVAL_SIGNALS,
	}));
}

static bool add_to_high_byte(struct race_word *word)
{
	if (!lib__sync_add_and_fetch_1(&word->bytes[3], 1))
		lib__sync_fetch_and_add_2(&word->halves[2], 1);
	return true;
}

static uint32_t sum_of_bytes(const struct race_word *word)
{
	return (word->lock + word->halves[2]) * 256 + word->bytes[1] + word->bytes[3];
}

/* Spinning rivals would overflow a halfword, so their lane counts its carries too. */
TEST(lanes_are_exact)
{
	EXPECT_TRUE(is_exact((struct race){
		.add = add_to_byte,
		.rival_add = add_to_high_byte,
		.total = sum_of_bytes,
	}));
}

TEST(wide_is_exact)
{
	EXPECT_TRUE(is_exact((struct race){ WIDE }));
}

/* These take a lock, except on the older ARM CPUs. */
TEST(wide_at_an_odd_word_is_exact)
{
	EXPECT_TRUE(is_exact((struct race){ ODD_WIDE }));
}

TEST(five_bytes_are_exact_under_signals)
{
	EXPECT_TRUE(is_exact_without_restarts((struct race){
		FIVE_BYTES, .rivals = RIVAL_SIGNALS,
	}));
}

/* This always does. */
static bool add_to_three_words(struct race_word *word)
{
	return add_to_object(&word->bytes[6], 7);
}

TEST(seven_bytes_are_exact)
{
	struct race race = { .add = add_to_three_words, .total = count_at_offset_6 };

	EXPECT_TRUE(is_exact(race));
	race.rivals = RIVAL_SIGNALS;
	EXPECT_TRUE(is_exact_without_restarts(race));
}

TEST(large_object_is_exact)
{
	EXPECT_TRUE(is_exact((struct race){ .add = add_to_large }));
}

/* Here the fallback is itself a sequence, of the architecture's own scheme. */
#ifndef __mips__
TEST(race_native_scheme)
{
	if (!has_feature(native_scheme.feature))
		SKIP(return, "no %s scheme", native_scheme.name);
	EXPECT_TRUE(race_is_exact(&(struct race){
		.add = fetch_add,
		.scheme = native_scheme.name,
	}));
}
#endif

TEST_HARNESS_MAIN
