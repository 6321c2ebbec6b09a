/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Races on one counter.
 *
 * A victim adds to the counter without a pause. Rivals break in at arbitrary
 * instructions and add too. Every addition is tallied, so the total is known.
 */
#ifndef RAS_RACE_H
#define RAS_RACE_H

#include "harness.h"

/* Zero at the start. It has a page to itself. */
struct race_word {
	union {
		uint8_t bytes[8];
		uint16_t halves[4];
		uint32_t value;
		uint64_t wide;
	};
	uint32_t lock;
};

/* Adds one; or, if it could not get a lock, nothing, and returns false. */
typedef bool race_add_t(struct race_word *word);

enum race_rivals {
	RIVAL_THREADS,		/* wake up and preempt the victim */
	RIVAL_PROCESSES,	/* the same, with the word at another address */
	RIVAL_SIGNALS,		/* interrupt the victim's own thread */
	RIVAL_SPINNERS,		/* never sleep: time slices, or another CPU */
};

/**
 * struct race - who races, and how
 * @add: the victim's operation
 * @rival_add: the rivals' operation, if it is not @add
 * @disturb: optional; a rival does this after each of its turns
 * @total: optional; how many additions the word shows, if that is not ->value
 * @rivals: what the rivals are
 * @scheme: the directory of counters that must move, such as "range"; or NULL
 * @rounds: optional; how many to play at least, if a few might miss the window
 */
struct race {
	race_add_t *add;
	race_add_t *rival_add;
	void (*disturb)(struct race_word *word);
	uint32_t (*total)(const struct race_word *word);
	enum race_rivals rivals;
	const char *scheme;
	int rounds;
};

/* A load, an add and a store, with nothing to protect them. */
bool plain_add(struct race_word *word);

/* A ->total for one of the first two bytes, its carries in ->lock, and the second halfword. */
uint32_t sum_of_lanes(const struct race_word *word);

/* Whether the race, run for long enough, loses updates. */
bool race_loses(const struct race *race);

/*
 * Whether the race can fail and does not: with plain_add() as the victim the
 * same rivals lose updates, the real one loses none, and ->scheme counted.
 */
bool race_is_exact(const struct race *race);

#endif /* RAS_RACE_H */
