// SPDX-License-Identifier: GPL-2.0
/*
 * For runner/guest_checks.py: a program that works only if every library has
 * come along. With -DVALUE it is instead a library of the user's own.
 */
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

int own_value(double zero);

#ifdef VALUE
int own_value(double zero)
{
	return VALUE * cos(zero);
}
#else
static void *sleep_forever(void *unused)
{
	for (;;)
		pause();
}

int main(int argc, char **argv)
{
	static _Atomic long long threads;
	pthread_t thread;
	void *result;

	/* glibc opens libgcc_s for this. */
	pthread_create(&thread, NULL, sleep_forever, NULL);
	pthread_cancel(thread);
	pthread_join(thread, &result);

#pragma omp parallel num_threads(3)
	threads++;

	printf("value %d, %lld threads\n", own_value(argc - 1), threads);
	return result != PTHREAD_CANCELED;
}
#endif
