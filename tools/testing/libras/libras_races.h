/* SPDX-License-Identifier: GPL-2.0 */
/* Ways to count through libras, for the races of the sequences and the fallbacks. */
#ifndef LIBRAS_RACES_H
#define LIBRAS_RACES_H

#include <string.h>

#include "libras_calls.h"
#include "race.h"

static inline bool fetch_add(struct race_word *word)
{
	lib__sync_fetch_and_add_4(&word->value, 1);
	return true;
}

/* A byte for the victim, which counts its carries apart, and a halfword for rivals. */
static inline bool add_to_byte(struct race_word *word)
{
	word->lock += !lib__sync_add_and_fetch_1(&word->bytes[1], 1);
	return true;
}

static inline bool add_to_half(struct race_word *word)
{
	lib__atomic_fetch_add_2(&word->halves[1], 1, SEQ_CST);
	return true;
}

#define LANES .add = add_to_byte, .rival_add = add_to_half, .total = sum_of_lanes

/* Each step but the first carries, and leaves the halves complementary. */
#define WIDE_STEP 0xffffffffULL

static inline bool is_torn(uint64_t wide)
{
	return wide && (uint32_t)(wide >> 32) != (uint32_t)~wide;
}

/* Having seen a torn value, it leaves its addition out of the tally. */
static inline bool add_step(void *wide)
{
	return !is_torn(lib__atomic_fetch_add_8(wide, WIDE_STEP, SEQ_CST));
}

static inline uint32_t steps_in(const wide_t *wide)
{
	return is_torn(*wide) ? 0 : -(uint32_t)*wide;
}

static inline bool add_wide(struct race_word *word)
{
	return add_step(&word->wide);
}

static inline uint32_t wide_steps(const struct race_word *word)
{
	return steps_in(&word->wide);
}

#define WIDE .add = add_wide, .total = wide_steps

/* The same at 4 modulo 8, where rivals use the function for any size. */
static inline bool add_odd_wide(struct race_word *word)
{
	return add_step(&word->bytes[4]);
}

static inline bool add_odd_wide_generically(struct race_word *word)
{
	uint64_t old, new;

	lib__atomic_load(8, &word->bytes[4], &old, SEQ_CST);
	new = old + WIDE_STEP;
	return lib__atomic_compare_exchange(8, &word->bytes[4], &old, &new, SEQ_CST, SEQ_CST);
}

static inline uint32_t odd_wide_steps(const struct race_word *word)
{
	return steps_in((const wide_t *)((const char *)word + 4));
}

#define ODD_WIDE \
	.add = add_odd_wide, .rival_add = add_odd_wide_generically, .total = odd_wide_steps

/* An object that starts with a count, of any size up to 16 and at any offset. */
static inline bool add_to_object(void *object, size_t size)
{
	uint32_t old[4], new[4];

	lib__atomic_load(size, object, old, SEQ_CST);
	memcpy(new, old, sizeof(new));
	new[0]++;
	return lib__atomic_compare_exchange(size, object, old, new, SEQ_CST, SEQ_CST);
}

/* Five bytes in the middle of the two words at 4 modulo 8. */
static inline bool add_to_five_bytes(struct race_word *word)
{
	return add_to_object(&word->bytes[6], 5);
}

static inline uint32_t count_at_offset_6(const struct race_word *word)
{
	uint32_t count;

	memcpy(&count, (const char *)word + 6, sizeof(count));
	return count;
}

#define FIVE_BYTES .add = add_to_five_bytes, .total = count_at_offset_6

static inline bool add_to_large(struct race_word *word)
{
	return add_to_object(word, 12);
}

/* What the compiler or the C library does without libras. */
static inline bool foreign_add(struct race_word *word)
{
#ifdef __arm__
	int (*kuser_cmpxchg)(uint32_t, uint32_t, uint32_t *) = (void *)KUSER_CMPXCHG;
	uint32_t old;

	do {
		old = ONCE(word->value);
	} while (kuser_cmpxchg(old, old + 1, &word->value));
#else
	/* This is gUSA, or ll and sc. */
	__sync_fetch_and_add(&word->value, 1);
#endif
	return true;
}

/* For ll/sc, ldrex and system calls, which restart nothing. The control must still lose. */
static inline bool is_exact_without_restarts(struct race race)
{
	race.scheme = NULL;
	return race_is_exact(&race);
}

#endif /* LIBRAS_RACES_H */
