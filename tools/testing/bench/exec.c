// SPDX-License-Identifier: GPL-2.0
/* What it costs to start the program that is named, and to wait for its end. */
#include "measure.h"

#define TRIES 10

#ifndef NEW_PROCESS
#define NEW_PROCESS vfork
#endif

static const char *path;

static void run_once(void)
{
	pid_t child = NEW_PROCESS();

	if (!child)
		_exit(execl(path, path, NULL));
	must(!wait_for(child));
}

LOOP(start, run_once())

int main(int argc, char **argv)
{
	double least = 1e18;

	path = argv[1];
	for (int i = 0; i < TRIES; i++) {
		double time = least_time_of(start, 1);

		least = time < least ? time : least;
	}
	printf("exec %.0f\n", least);
	return 0;
}
