// SPDX-License-Identifier: GPL-2.0
/*
 * The guest's init. Each line of /jobs is a name, a program and its arguments,
 * separated by tabs; runner/guest.py reads the marks around their output.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define MAX_WORDS 256

static void mount_at(const char *type, const char *directory)
{
	mkdir(directory, 0755);
	if (mount(type, directory, type, 0, NULL)) {
		printf("init: cannot mount %s: %s\n", directory, strerror(errno));
		exit(1);
	}
}

static void run(char *line)
{
	char *name = strsep(&line, "\t"), *words[MAX_WORDS] = {};
	int status = 0, count = 0;
	pid_t child;

	while (line && count < MAX_WORDS - 1)
		words[count++] = strsep(&line, "\t");

	printf("@@begin %s\n", name);
	child = fork();
	if (!child) {
		setsid();
		freopen("/dev/null", "r", stdin);
		execv(words[0], words);
		printf("cannot start it: %s; is it static, and for this board?\n", strerror(errno));
		_exit(127);
	}
	/* Orphans come to init too. */
	while (child > 0 && wait(&status) != child)
		;
	printf("\n@@end %d\n", child < 0 ? 127 :
	       WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status));
}

int main(void)
{
	static char line[16384];
	FILE *jobs = fopen("/jobs", "re");

	setvbuf(stdout, NULL, _IONBF, 0);
	mount_at("devtmpfs", "/dev");
	mount_at("proc", "/proc");
	mount_at("sysfs", "/sys");
	mount_at("tmpfs", "/tmp");
	mount_at("tmpfs", "/dev/shm");

	/* Unbuffered, or a child's exit would move the shared file position. */
	setvbuf(jobs, NULL, _IONBF, 0);
	while (fgets(line, sizeof(line), jobs)) {
		line[strcspn(line, "\n")] = '\0';
		run(line);
	}
	printf("@@done\n");
	tcdrain(STDOUT_FILENO);
	return reboot(RB_POWER_OFF);
}
