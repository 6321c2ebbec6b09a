// SPDX-License-Identifier: GPL-2.0
/* Runs a command, and prints how long it took on a line after its output. */
#include <sched.h>
#include <sys/syscall.h>

#include "measure.h"

#define COARSE_RUNS	5

static double time_command(char **command)
{
	static const struct timespec slice = { .tv_nsec = SLICE_NS };
	/* An emulator's speed changes while the command runs, so keep taking the unit anew. */
	const struct timespec *timeout = has_fine_timers() ? NULL : &slice;
	sigset_t ended, mask;
	double elapsed = 0;
	bool is_running;
	pid_t child;

	sigemptyset(&ended);
	sigaddset(&ended, SIGCHLD);
	must(!sigprocmask(SIG_BLOCK, &ended, &mask));
	child = fork();
	if (!child)
		must(!sigprocmask(SIG_SETMASK, &mask, NULL) && !execv(command[0], command));
	must(child > 0);
	do {
		double unit = time_unit();
		uint64_t start = now_ns();

		is_running = sigtimedwait(&ended, NULL, timeout) < 0;
		elapsed += (now_ns() - start) / unit;
	} while (is_running);
	must(!wait_for(child) && !sigprocmask(SIG_SETMASK, &mask, NULL));
	return elapsed;
}

int main(int argc, char **argv)
{
	int priority = 1;

	must(argc > 1);
	/* The command runs only while we wait. */
	must(!syscall(SYS_sched_setscheduler, 0, SCHED_FIFO | SCHED_RESET_ON_FORK, &priority));
	for (int runs = has_fine_timers() ? 1 : COARSE_RUNS; runs; runs--) {
		printf("elapsed %.0f\n", time_command(argv + 1));
		fflush(stdout);
	}
	return 0;
}
