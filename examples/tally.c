// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Four threads add to one counter, and lose updates. docs/tutorial.rst mends that. */
#include <pthread.h>
#include <stdio.h>

#define THREADS	4
#define ROUNDS	2000000

static volatile int tally;

static void *count(void *unused)
{
	for (int i = 0; i < ROUNDS; i++)
		tally++;
	return NULL;
}

int main(void)
{
	pthread_t threads[THREADS];

	for (int i = 0; i < THREADS; i++) {
		if (pthread_create(&threads[i], NULL, count, NULL))
			return 1;
	}
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
	if (tally == THREADS * ROUNDS)
		printf("all %d updates arrived\n", tally);
	else
		printf("%d of %d updates were lost\n", THREADS * ROUNDS - tally, THREADS * ROUNDS);
	return 0;
}
