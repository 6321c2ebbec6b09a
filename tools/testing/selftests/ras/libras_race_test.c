// SPDX-License-Identifier: GPL-2.0
/*
 * Each of libras's sequences against rivals.
 */
#include "kselftest_harness.h"
#include "libras_races.h"
#ifdef __mips__
#include "libras_tst.h"
#endif

/* Calls from these functions have to change the instruction set. */
#if defined(__arm__) && !defined(__ARM_PCS_VFP)
#define FROM_THUMB __attribute__((__target__("thumb")))
#else
#define FROM_THUMB
#endif

#define RANGE_TEST(name, ...)							\
	TEST(name)								\
	{									\
		REQUIRE_FEATURE(RANGES);					\
		EXPECT_TRUE(race_is_exact(&(struct race){ __VA_ARGS__, .scheme = "range" })); \
	}

RANGE_TEST(race_fetch_add, .add = fetch_add)
RANGE_TEST(race_signals, .add = fetch_add, .rivals = RIVAL_SIGNALS)
RANGE_TEST(race_processes, .add = fetch_add, .rivals = RIVAL_PROCESSES)
RANGE_TEST(race_lanes, LANES)

static bool add_fetch(struct race_word *word)
{
	lib__atomic_add_fetch_4(&word->value, 1, SEQ_CST);
	return true;
}

RANGE_TEST(race_add_fetch, .add = add_fetch)

static FROM_THUMB bool increment(struct race_word *word)
{
	return InterlockedIncrement((long *)&word->value) != 0;
}

RANGE_TEST(race_interlocked_increment, .add = increment)

static bool decrement(struct race_word *word)
{
	InterlockedDecrement((long *)&word->value);
	return true;
}

static uint32_t decrements(const struct race_word *word)
{
	return -word->value;
}

RANGE_TEST(race_interlocked_decrement, .add = decrement, .total = decrements)

/* Adds nothing, but moves what the rivals have added to a place of its own. */
static bool drain(struct race_word *word)
{
	word->lock += InterlockedExchange((long *)&word->value, 0);
	return false;
}

static uint32_t drained_and_left(const struct race_word *word)
{
	return word->lock + word->value;
}

RANGE_TEST(race_exchange, .add = drain, .rival_add = fetch_add, .total = drained_and_left)

static bool interlocked_cas(struct race_word *word)
{
	long old = ONCE(word->value);

	return InterlockedCompareExchange((long *)&word->value, old + 1, old) == old;
}

RANGE_TEST(race_interlocked_cas, .add = interlocked_cas)

static bool bool_cas(struct race_word *word)
{
	uint32_t old = ONCE(word->value);

	return lib__sync_bool_compare_and_swap_4(&word->value, old, old + 1);
}

RANGE_TEST(race_bool_cas, .add = bool_cas)

static bool c11_cas(struct race_word *word)
{
	uint32_t old = ONCE(word->value);

	return lib__atomic_compare_exchange_4(&word->value, &old, old + 1, SEQ_CST, SEQ_CST);
}

RANGE_TEST(race_c11_cas, .add = c11_cas)

/*
 * The only owner of a word and of a byte swaps each for its next value, while
 * rivals change the byte's neighbours. A failure shows as a lost update.
 */
static FROM_THUMB bool fails_falsely(struct race_word *word)
{
	uint32_t old = word->lock;

	return lib__sync_val_compare_and_swap_4(&word->lock, old, old + 1) != old ||
	       !lib__sync_bool_compare_and_swap_1(&word->bytes[0], old, old + 1);
}

static uint32_t halfword(const struct race_word *word)
{
	return word->halves[1];
}

RANGE_TEST(cas_never_fails_falsely, .add = fails_falsely, .rival_add = add_to_half,
	   .total = halfword, .rivals = RIVAL_SIGNALS)

/* Whichever of the two is interrupted has to notice the other. */
RANGE_TEST(race_against_foreign_atomics, .add = fetch_add, .rival_add = foreign_add)

TEST(foreign_atomics_against_libras)
{
	EXPECT_TRUE(is_exact_without_restarts((struct race){
		.add = foreign_add,
		.rival_add = fetch_add,
	}));
}

#ifdef __arm__

RANGE_TEST(race_wide_carry_in_handler, WIDE, .rivals = RIVAL_SIGNALS)
RANGE_TEST(race_wide_processes, WIDE, .rivals = RIVAL_PROCESSES)

#else

TEST(wide_carry_in_handler)
{
	EXPECT_TRUE(race_is_exact(&(struct race){
		WIDE, .rivals = RIVAL_SIGNALS, .scheme = "ucas",
	}));
}

TEST(wide_processes)
{
	EXPECT_TRUE(race_is_exact(&(struct race){
		WIDE, .rivals = RIVAL_PROCESSES, .scheme = "ucas",
	}));
}

/* A torn load shows as a lost update. */
static bool load_is_torn(struct race_word *word)
{
	return is_torn(lib__atomic_load_8(&word->wide, SEQ_CST));
}

RANGE_TEST(race_wide_load, .add = load_is_torn, .rival_add = add_wide, .total = wide_steps)

#endif

TEST_HARNESS_MAIN
