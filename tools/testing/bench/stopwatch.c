// SPDX-License-Identifier: GPL-2.0
/* Runs a command, and prints how long it took on a last line of its own. */
#include <sched.h>
#include <sys/syscall.h>

#include "measure.h"

int main(int argc, char **argv)
{
	static const struct timespec slice = { .tv_nsec = SLICE_NS };
	/* An emulator's speed changes while the command runs, so keep taking the unit anew. */
	const struct timespec *timeout = has_fine_timers() ? NULL : &slice;
	double elapsed = 0;
	sigset_t ended, mask;
	int priority = 1;
	bool is_running;
	pid_t child;

	must(argc > 1);
	sigemptyset(&ended);
	sigaddset(&ended, SIGCHLD);
	must(!sigprocmask(SIG_BLOCK, &ended, &mask));
	/* The command runs only while we wait. */
	must(!syscall(SYS_sched_setscheduler, 0, SCHED_FIFO | SCHED_RESET_ON_FORK, &priority));
	child = fork();
	if (!child)
		must(!sigprocmask(SIG_SETMASK, &mask, NULL) && !execv(argv[1], argv + 1));
	must(child > 0);
	do {
		double unit = time_unit();
		uint64_t start = now_ns();

		is_running = sigtimedwait(&ended, NULL, timeout) < 0;
		elapsed += (now_ns() - start) / unit;
	} while (is_running);
	must(!wait_for(child));
	printf("elapsed %.0f\n", elapsed);
	return 0;
}
