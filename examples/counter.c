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

/* A MIPS kernel with ras_fixup counts these since boot. Elsewhere, -1. */
static long times_emulated(const char *instruction)
{
	char path[64], times[32] = "-1";
	FILE *file;

	snprintf(path, sizeof(path), "/sys/kernel/ras_fixup/emulated/%s", instruction);
	file = fopen(path, "r");
	if (!file)
		return -1;
	if (!fgets(times, sizeof(times), file))
		perror(path);
	fclose(file);
	return atol(times);
}

static void show_emulated(const char *instruction, long before)
{
	if (before >= 0)
		printf("emulated %s: %ld\n", instruction, times_emulated(instruction) - before);
}

int main(void)
{
	long ll = times_emulated("ll"), sc = times_emulated("sc"), sync = times_emulated("sync");
	long rdhwr = times_emulated("rdhwr");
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
	show_emulated("ll", ll);
	show_emulated("sc", sc);
	show_emulated("sync", sync);
	show_emulated("rdhwr", rdhwr);
	return atomic_count != THREADS * ROUNDS || locked_count != THREADS * ROUNDS;
}
