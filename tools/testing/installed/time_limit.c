// SPDX-License-Identifier: GPL-2.0
/* time_limit SECONDS PROGRAM [ARGUMENT...], so that one that hangs spoils no other's result. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t child;

static void end_it(int signal)
{
	kill(-child, SIGKILL);
}

int main(int argc, char **argv)
{
	int status = -1;

	child = fork();
	if (child < 0)
		return EXIT_FAILURE;
	if (!child) {
		setpgid(0, 0);
		execv(argv[2], argv + 2);
		perror(argv[2]);
		return EXIT_FAILURE;
	}
	signal(SIGALRM, end_it);
	alarm(atoi(argv[1]));
	waitpid(child, &status, 0);
	end_it(0);
	if (WIFSIGNALED(status))
		printf("# ended by signal %d\n", WTERMSIG(status));
	return status ? EXIT_FAILURE : EXIT_SUCCESS;
}
