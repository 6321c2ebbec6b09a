// SPDX-License-Identifier: GPL-2.0
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/userfaultfd.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

#include "harness.h"

#define NOBODY 65534
#define TRACEFS "/sys/kernel/tracing"

static char signal_stack[65536];

void give_up(const char *file, int line, const char *what)
{
	dprintf(STDOUT_FILENO, "# %s:%d: not true: %s (errno %d)\n", file, line, what, errno);
	_exit(1);
}

long pr_ras(unsigned long op, unsigned long start, unsigned long len, unsigned long granule)
{
	long result = syscall(SYS_prctl, PR_RAS, op, start, len, granule);

	return result < 0 ? -errno : result;
}

long ucas(volatile void *word, unsigned int size, uint64_t old, uint64_t value, uint64_t *actual)
{
	struct ras_ucas request = {
		.addr = (uintptr_t)word,
		.expected = old,
		.desired = value,
		.actual = *actual,
		.size = size,
	};
	long result = pr_ras(PR_RAS_UCAS, (uintptr_t)&request, 0, 0);

	*actual = request.actual;
	return result;
}

bool has_feature(unsigned int bit)
{
	long features = pr_ras(PR_RAS_FEATURES, 0, 0, 0);

	return features > 0 && (features & bit);
}

const char *read_file(const char *path)
{
	static char text[4096];
	int file = open(path, O_RDONLY);
	ssize_t length;

	if (file < 0)
		return NULL;
	length = read(file, text, sizeof(text) - 1);
	close(file);
	if (length < 0)
		return NULL;
	text[length] = '\0';
	return text;
}

bool write_file(const char *path, const char *text)
{
	int file = open(path, O_WRONLY | O_TRUNC);
	bool written = file >= 0 && write(file, text, strlen(text)) >= 0;

	if (file >= 0)
		close(file);
	return written;
}

unsigned long counter(const char *directory, const char *name)
{
	unsigned long sum = 0;
	struct dirent *entry;
	char path[PATH_MAX];
	const char *text;
	DIR *all;

	snprintf(path, sizeof(path), "/sys/kernel/ras_fixup/%s/%s", directory, name ?: "");
	if (name) {
		text = read_file(path);
		must(text);
		return strtoul(text, NULL, 10);
	}
	all = opendir(path);
	must(all);
	while ((entry = readdir(all))) {
		if (entry->d_name[0] != '.')
			sum += counter(directory, entry->d_name);
	}
	closedir(all);
	return sum;
}

static long meminfo(const char *text, const char *field)
{
	const char *line = strstr(text, field);

	must(line);
	return strtol(line + strlen(field), NULL, 10);
}

long kernel_memory(void)
{
	const char *text;

	/* Freeing through RCU takes a few ticks. */
	usleep(300000);
	text = read_file("/proc/meminfo");
	must(text);
	return meminfo(text, "Slab:") + meminfo(text, "PageTables:") +
	       meminfo(text, "VmallocUsed:") + meminfo(text, "AnonPages:");
}

bool enter_tracefs(void)
{
	if (access(TRACEFS "/events", F_OK))
		mount("nodev", TRACEFS, "tracefs", 0, NULL);
	return !chdir(TRACEFS) && !access("events/ras_fixup", F_OK);
}

size_t page_size(void)
{
	return sysconf(_SC_PAGESIZE);
}

void *page_of(const volatile void *address)
{
	return (void *)((uintptr_t)address & -page_size());
}

void *map_pages(size_t count, int prot, int flags)
{
	void *pages = mmap(NULL, count * page_size(), prot, flags | MAP_ANONYMOUS, -1, 0);

	must(pages != MAP_FAILED);
	return pages;
}

void *map_past_end_of_file(void)
{
	int file = memfd_create("empty", 0);
	void *page = mmap(NULL, page_size(), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);

	must(page != MAP_FAILED);
	close(file);
	return page;
}

uintptr_t user_limit(void)
{
	uintptr_t limit = (uintptr_t)page_of(&limit);

	/* Search upwards from the stack for the last page that can be mapped. */
	for (uintptr_t step = 1UL << 30; step >= page_size(); step /= 2) {
		void *page = (void *)(limit + step);
		void *mapped = mmap(page, page_size(), PROT_NONE,
				    MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);

		if (mapped != MAP_FAILED)
			munmap(mapped, page_size());
		if (limit + step > limit && (mapped == page || errno == EEXIST))
			limit += step;
	}
	return limit + page_size();
}

int watch_page(void *page)
{
	struct uffdio_api api = { .api = UFFD_API };
	struct uffdio_register watch = {
		.range = { (uintptr_t)page, page_size() },
		.mode = UFFDIO_REGISTER_MODE_MISSING,
	};
	int watcher = syscall(SYS_userfaultfd, 0);

	must(watcher >= 0);
	must(!ioctl(watcher, UFFDIO_API, &api));
	must(!ioctl(watcher, UFFDIO_REGISTER, &watch));
	return watcher;
}

void await_fault(int watcher)
{
	struct uffd_msg message;

	must(read(watcher, &message, sizeof(message)) == sizeof(message));
}

void fill_page_from(int watcher, void *page, const void *contents)
{
	struct uffdio_copy copy = { (uintptr_t)page, (uintptr_t)contents, page_size() };

	must(!ioctl(watcher, UFFDIO_COPY, &copy));
}

void fill_page(int watcher, void *page, uint32_t first_word)
{
	uint32_t *contents = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);

	*contents = first_word;
	fill_page_from(watcher, page, contents);
	munmap(contents, page_size());
}

void on_signal(int signal, void (*handler)(int, siginfo_t *, void *), int flags)
{
	struct sigaction action = {
		.sa_sigaction = handler,
		.sa_flags = SA_SIGINFO | SA_RESTART | flags,
	};

	sigfillset(&action.sa_mask);
	must(!sigaction(signal, &action, NULL));
}

void use_signal_stack(void)
{
	stack_t stack = { .ss_sp = signal_stack, .ss_size = sizeof(signal_stack) };

	must(!sigaltstack(&stack, NULL));
}

bool on_signal_stack(const void *address)
{
	return (uintptr_t)address - (uintptr_t)signal_stack < sizeof(signal_stack);
}

#ifdef __arm__
#define SAVED_PC uc_mcontext.arm_pc
#else
#define SAVED_PC uc_mcontext.pc
#endif

uintptr_t context_pc(const void *context)
{
	return ((const ucontext_t *)context)->SAVED_PC;
}

void set_context_pc(void *context, uintptr_t pc)
{
	((ucontext_t *)context)->SAVED_PC = pc;
}

uintptr_t context_sp(const void *context)
{
	const mcontext_t *registers = &((const ucontext_t *)context)->uc_mcontext;

#if defined(__arm__)
	return registers->arm_sp;
#elif defined(__sh__)
	return registers->gregs[15];
#else
	return registers->gregs[29];
#endif
}

void tick_every(long microseconds)
{
	struct timeval interval = { .tv_usec = microseconds };

	must(!setitimer(ITIMER_REAL, &(struct itimerval){ interval, interval }, NULL));
}

uint64_t now_ns(void)
{
	struct timespec now;

	must(!clock_gettime(CLOCK_MONOTONIC, &now));
	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

bool has_fine_timers(void)
{
	struct timespec resolution;

	must(!clock_getres(CLOCK_MONOTONIC, &resolution));
	return resolution.tv_nsec < 100000;
}

void yield_to_all(void)
{
	int priority = 0;

	/* Some C libraries refuse to set the policy of a single thread. */
	must(!syscall(SYS_sched_setscheduler, 0, SCHED_IDLE, &priority));
}

void drop_privileges(void)
{
	if (!geteuid())
		must(!setgid(NOBODY) && !setuid(NOBODY));
}

int wait_for(pid_t child)
{
	int status;

	must(child > 0);
	must(waitpid(child, &status, 0) == child);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}
