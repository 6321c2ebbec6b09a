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

#define SITE_TEST(name, ...)							\
	TEST(name)								\
	{									\
		REQUIRE_FEATURE(RANGES);					\
		EXPECT_TRUE(race_is_exact(&(struct race){ __VA_ARGS__, .scheme = "site" })); \
	}

SITE_TEST(race_fetch_add, .add = fetch_add)
SITE_TEST(race_signals, .add = fetch_add, .rivals = RIVAL_SIGNALS)
SITE_TEST(race_processes, .add = fetch_add, .rivals = RIVAL_PROCESSES)
SITE_TEST(race_lanes, LANES)

static bool add_fetch(struct race_word *word)
{
	lib__atomic_add_fetch_4(&word->value, 1, SEQ_CST);
	return true;
}

SITE_TEST(race_add_fetch, .add = add_fetch)

static FROM_THUMB bool increment(struct race_word *word)
{
	return InterlockedIncrement((long *)&word->value) != 0;
}

SITE_TEST(race_interlocked_increment, .add = increment)

static bool decrement(struct race_word *word)
{
	InterlockedDecrement((long *)&word->value);
	return true;
}

static uint32_t decrements(const struct race_word *word)
{
	return -word->value;
}

SITE_TEST(race_interlocked_decrement, .add = decrement, .total = decrements)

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

SITE_TEST(race_exchange, .add = drain, .rival_add = fetch_add, .total = drained_and_left)

static bool interlocked_cas(struct race_word *word)
{
	long old = ONCE(word->value);

	return InterlockedCompareExchange((long *)&word->value, old + 1, old) == old;
}

SITE_TEST(race_interlocked_cas, .add = interlocked_cas)

static bool bool_cas(struct race_word *word)
{
	uint32_t old = ONCE(word->value);

	return lib__sync_bool_compare_and_swap_4(&word->value, old, old + 1);
}

SITE_TEST(race_bool_cas, .add = bool_cas)

static bool c11_cas(struct race_word *word)
{
	uint32_t old = ONCE(word->value);

	return lib__atomic_compare_exchange_4(&word->value, &old, old + 1, SEQ_CST, SEQ_CST);
}

SITE_TEST(race_c11_cas, .add = c11_cas)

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

SITE_TEST(cas_never_fails_falsely, .add = fails_falsely, .rival_add = add_to_half,
	  .total = halfword, .rivals = RIVAL_SIGNALS)

/* Whichever of the two is interrupted has to notice the other. */
SITE_TEST(race_against_foreign_atomics, .add = fetch_add, .rival_add = foreign_add)

TEST(foreign_atomics_against_libras)
{
	EXPECT_TRUE(is_exact_without_restarts((struct race){
		.add = foreign_add,
		.rival_add = fetch_add,
	}));
}

/* A byte of the same word for each of the three players. */
static bool add_to_own_byte(struct race_word *word)
{
	static __thread int lane = -1;
	uint32_t *players = &word->lock + 1;

	if (lane < 0)
		lane = lib__sync_fetch_and_add_4(players, 1);
	if (!lib__sync_add_and_fetch_1(&word->bytes[lane], 1))
		lib__sync_fetch_and_add_4(&word->lock, 1);
	return true;
}

static uint32_t sum_of_own_bytes(const struct race_word *word)
{
	return word->lock * 256 + word->bytes[0] + word->bytes[1] + word->bytes[2];
}

SITE_TEST(byte_for_each_thread, .add = add_to_own_byte, .total = sum_of_own_bytes)

SITE_TEST(race_wide_carry_in_handler, WIDE, .rivals = RIVAL_SIGNALS)
SITE_TEST(race_wide_processes, WIDE, .rivals = RIVAL_PROCESSES)
SITE_TEST(race_wide_at_an_odd_word, ODD_WIDE, .rivals = RIVAL_PROCESSES)
SITE_TEST(race_five_bytes, FIVE_BYTES, .rivals = RIVAL_SIGNALS)

TEST(large_object_is_exact)
{
	EXPECT_TRUE(is_exact_without_restarts((struct race){ .add = add_to_large }));
}

static bool add_by_ucas(struct race_word *word)
{
	uint64_t old = ONCE(word->wide), actual = 0;

	must(!ucas(&word->wide, 8, old, old + WIDE_STEP, &actual));
	return actual == old;
}

SITE_TEST(race_wide_against_ucas, WIDE, .rival_add = add_by_ucas)

#ifdef __arm__
static bool add_by_kuser(struct race_word *word)
{
	int (*kuser_cmpxchg64)(uint64_t *, uint64_t *, uint64_t *) = (void *)KUSER_CMPXCHG64;
	uint64_t old = ONCE(word->wide), new = old + WIDE_STEP;

	return !kuser_cmpxchg64(&old, &new, &word->wide);
}

SITE_TEST(race_wide_against_kuser, WIDE, .rival_add = add_by_kuser)
#endif

/* A torn load shows as a lost update. */
static bool load_is_torn(struct race_word *word)
{
	return is_torn(lib__atomic_load_8(&word->wide, SEQ_CST));
}

SITE_TEST(race_wide_load, .add = load_is_torn, .rival_add = add_wide, .total = wide_steps)

TEST_HARNESS_MAIN
