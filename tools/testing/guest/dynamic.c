// SPDX-License-Identifier: GPL-2.0
/*
 * For runner/guest_checks.py: a program that works only if every library has
 * come along. With -DVALUE it is instead a library of the user's own.
 */
#include <math.h>
#include <pthread.h>
#include <stdio.h>

int own_value(double zero);

#ifdef VALUE
int own_value(double zero)
{
	return VALUE * cos(zero);
}
#else
static void *leave(void *result)
{
	/* glibc opens libgcc_s for this. */
	pthread_exit(result);
}

int main(int argc, char **argv)
{
	static _Atomic long long threads;
	pthread_t thread;
	void *result;

	pthread_create(&thread, NULL, leave, argv);
	pthread_join(thread, &result);

#pragma omp parallel num_threads(3)
	threads++;

	printf("value %d, %lld threads\n", own_value(argc - 1), threads);
	return result != argv;
}
#endif
