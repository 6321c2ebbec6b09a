// SPDX-License-Identifier: GPL-2.0
/*
 * The guest's init. runner/guest/rootfs.py writes /.jobs, and booting.py reads
 * the marks around each job's output. /.jobs is a list of strings, each ended
 * by a NUL, whose first letter says what to do with the rest:
 *
 *	e	add it to the next job's environment
 *	d	start the job in this directory
 *	a	add it to the job's arguments, of which the first is the program
 *	t	give the job the console as its terminal
 *	r	run the job under this name
 */
#define _GNU_SOURCE
#include <errno.h>
#include <net/if.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

struct words {
	char **list;
	int count;
};

struct job {
	struct words arguments, environment;
	char *directory;
	bool has_terminal;
};

static void fail(const char *action, const char *object)
{
	printf("init: cannot %s %s: %s\n", action, object, strerror(errno));
	_exit(127);
}

static void append(struct words *words, char *word)
{
	words->list = realloc(words->list, (words->count + 2) * sizeof(word));
	if (!words->list)
		fail("store", word);
	words->list[words->count++] = word;
	words->list[words->count] = NULL;
}

static void mount_at(const char *type, const char *directory)
{
	mkdir(directory, 0755);
	if (mount(type, directory, type, 0, NULL))
		fail("mount", directory);
}

/* A kernel of the user's own configuration may have no network. */
static void start_loopback(void)
{
	struct ifreq request = { .ifr_name = "lo", .ifr_flags = IFF_UP };
	int handle = socket(AF_INET, SOCK_DGRAM, 0);

	if (handle >= 0 && (ioctl(handle, SIOCSIFFLAGS, &request) || close(handle)))
		fail("start", request.ifr_name);
}

static void start(const struct job *job)
{
	setsid();
	if (job->has_terminal)
		ioctl(STDIN_FILENO, TIOCSCTTY, 1);
	else
		freopen("/dev/null", "r", stdin);
	for (int i = 0; i < job->environment.count; i++)
		putenv(job->environment.list[i]);
	if (chdir(job->directory))
		fail("enter", job->directory);
	execv(job->arguments.list[0], job->arguments.list);
	fail("start", job->arguments.list[0]);
}

static void run(const struct job *job, const char *name)
{
	int status = 0;
	pid_t child;

	printf("@@begin %s\n", name);
	child = fork();
	if (!child)
		start(job);
	/* Orphans come to init too. */
	while (child > 0 && wait(&status) != child)
		;
	printf("\n@@end %d\n", child < 0 ? 127 :
	       WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status));
}

static void run_all(const char *path)
{
	FILE *file = fopen(path, "re");
	struct job job = {};
	size_t size;

	if (!file)
		fail("open", path);
	/* Unbuffered, or a child's exit would move the shared file position. */
	setvbuf(file, NULL, _IONBF, 0);
	for (char *text = NULL; getdelim(&text, &size, '\0', file) > 0; text = NULL) {
		switch (text[0]) {
		case 'e':
			append(&job.environment, text + 1);
			break;
		case 'd':
			job.directory = text + 1;
			break;
		case 'a':
			append(&job.arguments, text + 1);
			break;
		case 't':
			job.has_terminal = true;
			break;
		case 'r':
			run(&job, text + 1);
			job = (struct job){};
			break;
		}
	}
}

int main(void)
{
	setvbuf(stdout, NULL, _IONBF, 0);
	mount_at("devtmpfs", "/dev");
	mount_at("proc", "/proc");
	mount_at("sysfs", "/sys");
	mount_at("tmpfs", "/dev/shm");
	/* A mount would hide any files that the user has put there. */
	if (!rmdir("/tmp") || errno == ENOENT)
		mount_at("tmpfs", "/tmp");
	start_loopback();

	run_all("/.jobs");
	printf("@@done\n");
	tcdrain(STDOUT_FILENO);
	return reboot(RB_POWER_OFF);
}
