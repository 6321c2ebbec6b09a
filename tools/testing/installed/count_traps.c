// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a command, and fails unless it succeeds and the kernel emulates nothing
 * meanwhile. This program must make no trap of its own.
 */
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

int main(int argc, char **argv)
{
	unsigned long before, traps;
	int status = 1;

	/* The counters are the whole machine's. Our ancestors may trap until they wait. */
	usleep(100000);
	before = sum_of_counters("emulated");
	if (!fork())
		_exit(execv(argv[1], argv + 1));
	wait(&status);
	traps = sum_of_counters("emulated") - before;
	printf("# %lu traps\n", traps);
	return status || traps;
}
