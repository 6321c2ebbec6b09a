/* SPDX-License-Identifier: GPL-2.0 */
/* Ways to count through libras, for the races of the sequences and the fallbacks. */
#ifndef LIBRAS_RACES_H
#define LIBRAS_RACES_H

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
static inline bool add_wide(struct race_word *word)
{
	return !is_torn(lib__atomic_fetch_add_8(&word->wide, WIDE_STEP, SEQ_CST));
}

static inline uint32_t wide_steps(const struct race_word *word)
{
	return is_torn(word->wide) ? 0 : -(uint32_t)word->wide;
}

#define WIDE .add = add_wide, .total = wide_steps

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
	/* Without libras's flags, this is gUSA, or ll and sc. */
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
