// SPDX-License-Identifier: GPL-2.0
/*
 * A library that knows nothing of us. Its constructor runs before the program's
 * and its destructor after, and in both it races threads in the program's code.
 */
#include <pthread.h>
#include <unistd.h>

#include "check.h"

#define ENOUGH_RESTARTS	5
#define MAX_NAPS	5000

void program_add(uint32_t *word);

static pthread_t spinner;
static volatile bool stop;
static uint32_t word, spins;

static void *spin(void *unused)
{
	for (; !stop; spins++)
		program_add(&word);
	return NULL;
}

static void start_spinner(void)
{
	stop = false;
	word = spins = 0;
	if (pthread_create(&spinner, NULL, spin, NULL))
		_exit(1);
}

static void race_spinner(const char *name)
{
	unsigned long before = sum_of_counters("site");
	uint32_t naps = 0;

	while (naps < MAX_NAPS && sum_of_counters("site") - before < ENOUGH_RESTARTS) {
		for (int i = 0; i < 50; i++, naps++) {
			usleep(300);
			program_add(&word);
		}
	}
	stop = true;
	pthread_join(spinner, NULL);
	check(word == spins + naps, name);
	check(naps < MAX_NAPS, "with_restarts");
}

static void __attribute__((constructor)) before_the_program(void)
{
	start_spinner();
	race_spinner("exact_before_the_first_constructor");
	start_spinner();
}

static void __attribute__((destructor)) after_the_program(void)
{
	race_spinner("exact_after_the_last_destructor");
	_exit(checks_done());
}
