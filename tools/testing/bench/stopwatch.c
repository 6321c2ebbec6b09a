// SPDX-License-Identifier: GPL-2.0
/* Runs a command, and prints how long it took on a last line of its own. */
#include "measure.h"

int main(int argc, char **argv)
{
	double unit = median_time_unit();
	uint64_t start = now_ns(), elapsed;
	pid_t child;

	must(argc > 1);
	child = fork();
	if (!child)
		must(!execv(argv[1], argv + 1));
	must(!wait_for(child));
	elapsed = now_ns() - start;
	unit = (unit + median_time_unit()) / 2;
	printf("elapsed %.0f\n", elapsed / unit);
	return 0;
}
