// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Ordinary C11 and pthreads: nothing here knows about sequences. On an R3000,
 * build it with mips1-stock-gcc and with mips1-ras-gcc, and compare the traps.
 */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#define THREADS	4
#define ROUNDS	25000

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static atomic_int atomic_count;
static int locked_count;

static void *count(void *unused)
{
	for (int i = 0; i < ROUNDS; i++) {
		atomic_fetch_add(&atomic_count, 1);

		pthread_mutex_lock(&mutex);
		locked_count++;
		pthread_mutex_unlock(&mutex);
	}
	return NULL;
}

/* A MIPS kernel with ras_fixup counts these for all processes since boot. */
static void show_emulated(const char *instruction)
{
	char path[64], times[32];
	FILE *file;

	snprintf(path, sizeof(path), "/sys/kernel/ras_fixup/emulated/%s", instruction);
	file = fopen(path, "r");
	if (!file)
		return;
	if (fgets(times, sizeof(times), file))
		printf("emulated %s: %s", instruction, times);
	fclose(file);
}

int main(void)
{
	pthread_t threads[THREADS];

	for (int i = 0; i < THREADS; i++) {
		if (pthread_create(&threads[i], NULL, count, NULL)) {
			fputs("cannot start a thread\n", stderr);
			return EXIT_FAILURE;
		}
	}
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);

	printf("atomic: %d of %d\n", atomic_count, THREADS * ROUNDS);
	printf("locked: %d of %d\n", locked_count, THREADS * ROUNDS);
	show_emulated("ll");
	show_emulated("sc");
	show_emulated("sync");
	return atomic_count != THREADS * ROUNDS || locked_count != THREADS * ROUNDS;
}
