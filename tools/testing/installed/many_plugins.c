// SPDX-License-Identifier: GPL-2.0
/*
 * A program that knows nothing of us. Its threads load plug-ins, race in their
 * inline sequences and unload them, all at once.
 */
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "check.h"

#define PLUGINS		40
#define THREADS		4
#define EACH		(PLUGINS / THREADS)
#define ROUNDS		2
#define ADDS		20000

static uint32_t word;
static pthread_barrier_t all_loaded;
static volatile bool stop;

static int tables(void)
{
	FILE *list = fopen("/proc/self/ras", "r");
	char line[80];
	int count = 0;

	while (fgets(line, sizeof(line), list))
		count += !!strstr(line, "sites=");
	fclose(list);
	return count;
}

static void *load(int number)
{
	char name[32];
	void *plugin;

	snprintf(name, sizeof(name), "/plugins/%d.so", number);
	plugin = dlopen(name, RTLD_NOW);
	if (!plugin) {
		fprintf(stderr, "# %s\n", dlerror());
		abort();
	}
	return plugin;
}

static void add_with(void *plugin, int count)
{
	void (*add)(uint32_t *word) = dlsym(plugin, "program_add");

	while (count--)
		add(&word);
}

static void *work(void *first)
{
	void *plugins[EACH];

	for (int i = 0; i < EACH; i++)
		plugins[i] = load((intptr_t)first + i);
	pthread_barrier_wait(&all_loaded);
	pthread_barrier_wait(&all_loaded);
	for (int i = 0; i < ROUNDS * EACH; i++) {
		add_with(plugins[i % EACH], ADDS);
		dlclose(plugins[i % EACH]);
		if (i < (ROUNDS - 1) * EACH)
			plugins[i % EACH] = load((intptr_t)first + i % EACH);
	}
	return NULL;
}

/* By waking often, it lets the others take turns. */
static void *nap(void *plugin)
{
	uintptr_t naps = 0;

	for (; !stop; naps++) {
		usleep(500);
		add_with(plugin, 1);
	}
	return (void *)naps;
}

int main(void)
{
	unsigned long before = sum_of_counters("site");
	void *resident = load(PLUGINS), *naps;
	pthread_t threads[THREADS], napper;
	int at_first = tables();

	pthread_barrier_init(&all_loaded, NULL, THREADS + 1);
	for (intptr_t i = 0; i < THREADS; i++)
		pthread_create(&threads[i], NULL, work, (void *)(i * EACH));
	pthread_barrier_wait(&all_loaded);
	check(tables() == at_first + PLUGINS, "each_has_a_table");
	pthread_create(&napper, NULL, nap, resident);
	pthread_barrier_wait(&all_loaded);
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
	stop = true;
	pthread_join(napper, &naps);

	check(word == ROUNDS * PLUGINS * ADDS + (uintptr_t)naps, "exact");
	check(sum_of_counters("site") > before, "with_restarts");
#ifdef __GLIBC__
	/* musl never unloads anything. */
	check(tables() == at_first, "their_tables_are_gone");
#endif
	return checks_done();
}
