// SPDX-License-Identifier: GPL-2.0
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "race.h"

#define RIVALS		2
#define MAX_ROUNDS	100
/* Enough that a window of one instruction in ten is unlikely to go unnoticed. */
#define MIN_ROUNDS	4

struct tally {
	uint32_t added[RIVALS + 1];
	bool finished[RIVALS + 1];
};

struct player {
	const struct race *race;
	struct race_word *word;
	struct tally *tally;
	unsigned int turns_left;
	int number;
};

static struct player *signal_player;

bool plain_add(struct race_word *word)
{
	ONCE(word->value) = ONCE(word->value) + 1;
	return true;
}

uint32_t sum_of_lanes(const struct race_word *word)
{
	return word->lock * 256 + word->bytes[0] + word->bytes[1] + word->halves[1];
}

static __attribute__((noipa)) uint32_t successor(uint32_t value)
{
	return value + 1;
}

/* QEMU runs several CPUs without -icount, and then interrupts only at a branch. */
static bool plain_add_with_call(struct race_word *word)
{
	ONCE(word->value) = successor(ONCE(word->value));
	return true;
}

static void take_turn(struct player *rival)
{
	const struct race *race = rival->race;

	ONCE(rival->tally->added[rival->number]) += (race->rival_add ?: race->add)(rival->word);
	if (race->disturb)
		race->disturb(rival->word);
}

static void finish(struct player *rival)
{
	ONCE(rival->tally->finished[rival->number]) = true;
}

static void *play_rival(void *argument)
{
	struct player *rival = argument;
	uint64_t end = now_ns() + rival->turns_left * 1000000ULL;

	if (rival->race->rivals == RIVAL_SPINNERS) {
		while (now_ns() < end) {
			/* Reading the clock takes far longer than a plain turn. */
			for (int i = rival->race->rival_add ? 1 : 200; i; i--)
				take_turn(rival);
		}
	} else {
		while (rival->turns_left--) {
			usleep(300 + rand() % 300);
			take_turn(rival);
		}
	}
	finish(rival);
	return NULL;
}

static void signal_turn(int signal, siginfo_t *info, void *context)
{
	if (!signal_player->turns_left)
		return;
	take_turn(signal_player);
	if (!--signal_player->turns_left)
		finish(signal_player);
}

static void *play_victim(void *argument)
{
	struct player *victim = argument;
	race_add_t *add = victim->race->add;
	struct race_word *word = victim->word;
	struct tally *tally = victim->tally;
	uint32_t added = 0;

	if (victim->race->rivals == RIVAL_THREADS || victim->race->rivals == RIVAL_PROCESSES)
		yield_to_all();
	for (int i = 1; i <= RIVALS; i++) {
		while (!ONCE(tally->finished[i]))
			added += add(word);
	}
	tally->added[0] = added;
	return NULL;
}

static void play_signals(struct player *players)
{
	signal_player = &players[1];
	signal_player->turns_left *= RIVALS;
	for (int i = 2; i <= RIVALS; i++)
		finish(&players[i]);
	on_signal(SIGALRM, signal_turn, 0);
	/* An interval that drifts against the victim's loop. */
	tick_every(300 + rand() % 300);
	play_victim(&players[0]);
	tick_every(0);
}

static struct race_word *map_word(int file)
{
	void *word = mmap(NULL, page_size(), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);

	must(word != MAP_FAILED);
	return word;
}

static void play_tasks(struct player *players, int file)
{
	int threads = players->race->rivals == RIVAL_PROCESSES ? 1 : RIVALS + 1;
	pthread_t thread[RIVALS + 1];
	pid_t child[RIVALS + 1];

	for (int i = threads; i <= RIVALS; i++) {
		child[i] = fork();
		if (!child[i]) {
			players[i].word = map_word(file);
			play_rival(&players[i]);
			_exit(0);
		}
	}
	for (int i = 0; i < threads; i++)
		must(!pthread_create(&thread[i], NULL, i ? play_rival : play_victim, &players[i]));
	for (int i = threads; i <= RIVALS; i++)
		must(wait_for(child[i]) == 0);
	for (int i = 0; i < threads; i++)
		must(!pthread_join(thread[i], NULL));
}

/* Returns by how much the counter is wrong. */
static long play_round(const struct race *race)
{
	struct tally *tally = map_pages(1, PROT_READ | PROT_WRITE, MAP_SHARED);
	int file = memfd_create("word", 0);
	struct player players[RIVALS + 1];
	struct race_word *word;
	uint32_t missing = 0;

	must(file >= 0 && !ftruncate(file, page_size()));
	word = map_word(file);
	for (int i = 0; i <= RIVALS; i++)
		players[i] = (struct player){ race, word, tally, has_fine_timers() ? 50 : 8, i };

	if (race->rivals == RIVAL_SIGNALS)
		play_signals(players);
	else
		play_tasks(players, file);

	for (int i = 0; i <= RIVALS; i++)
		missing += tally->added[i];
	missing -= race->total ? race->total(word) : word->value;
	munmap(word, page_size());
	munmap(tally, page_size());
	close(file);
	return (int32_t)missing;
}

bool race_loses(const struct race *race)
{
	long lost = 0;

	for (int round = 0; round < MAX_ROUNDS && !lost; round++)
		lost = play_round(race);
	dprintf(STDOUT_FILENO, "# unprotected: lost %ld\n", lost);
	return lost;
}

bool race_is_exact(const struct race *race)
{
	const struct race control = {
		.add = sysconf(_SC_NPROCESSORS_ONLN) > 1 ? plain_add_with_call : plain_add,
		.disturb = race->disturb,
		.rivals = race->rivals,
	};
	unsigned long before, counted = 0;
	long lost = 0;

	if (!race_loses(&control))
		return false;

	before = race->scheme ? counter(race->scheme, NULL) : 0;
	for (int round = 0; round < MAX_ROUNDS && !lost; round++) {
		lost = play_round(race);
		counted = race->scheme ? counter(race->scheme, NULL) - before : round + 1;
		if (counted && round + 1 >= (race->rounds ?: MIN_ROUNDS))
			break;
	}
	dprintf(STDOUT_FILENO, "# protected: lost %ld, %s counted %lu\n", lost,
		race->scheme ?: "rounds", counted);
	return !lost && counted;
}
