/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the tests share, on top of kselftest_harness.h.
 *
 * A test whose name starts with "race_" depends on restarts, and must fail on a
 * kernel booted with ras_fixup.rewind=0. Helpers that return no status end the
 * test with a message when their set-up fails.
 */
#ifndef RAS_HARNESS_H
#define RAS_HARNESS_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "../../../../include/uapi/linux/ras_fixup.h"

/* An address in the kernel image. */
#if defined(__arm__)
#define KERNEL_MEMORY	0xc0100000
#elif defined(__sh__)
#define KERNEL_MEMORY	0x8c100000
#else
#define KERNEL_MEMORY	0x80100000
#endif

/* ARM's helpers, at the addresses that its ABI fixes. */
#define KUSER_CMPXCHG	0xffff0fc0
#define KUSER_CMPXCHG64	0xffff0f60

/* For memory that a signal handler or another thread uses too. */
#define ONCE(x) (*(volatile __typeof__(x) *)&(x))

/* Skip, with a reason that the runner checks against the board. */
#define REQUIRE_FEATURE(name)							\
	do {									\
		if (!has_feature(PR_RAS_FEATURE_##name))			\
			SKIP(return, "no " #name);				\
	} while (0)

#define REQUIRE_ROOT()								\
	do {									\
		if (geteuid())							\
			SKIP(return, "not root");				\
	} while (0)

#define must(condition) ((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition))
_Noreturn void give_up(const char *file, int line, const char *what);

/* Returns the result, or a negated error number. */
long pr_ras(unsigned long op, unsigned long start, unsigned long len, unsigned long granule);
long ucas(volatile void *word, unsigned int size, uint64_t old, uint64_t value, uint64_t *actual);
bool has_feature(unsigned int bit);

/* /sys/kernel/ras_fixup/<directory>/<name>; the sum of all if name is NULL. */
unsigned long counter(const char *directory, const char *name);
bool write_file(const char *path, const char *text);
const char *read_file(const char *path);
/* Kernel memory in use, in KiB. */
long kernel_memory(void);
/* Changes to the tracing directory, mounting it if need be. */
bool enter_tracefs(void);

size_t page_size(void);
void *page_of(const volatile void *address);
void *map_pages(size_t count, int prot, int flags);
/* A writable page that raises SIGBUS. */
void *map_past_end_of_file(void);
/* The first address that is not the user's. */
uintptr_t user_limit(void);

/* Makes missing pages wait until fill_page() is called. */
int watch_page(void *page);
void await_fault(int watcher);
void fill_page(int watcher, void *page, uint32_t first_word);
void fill_page_from(int watcher, void *page, const void *contents);

void on_signal(int signal, void (*handler)(int, siginfo_t *, void *), int flags);
void use_signal_stack(void);
bool on_signal_stack(const void *address);
uintptr_t context_pc(const void *context);
void set_context_pc(void *context, uintptr_t pc);
uintptr_t context_sp(const void *context);
/* SIGALRM at this interval; 0 stops it. */
void tick_every(long microseconds);

uint64_t now_ns(void);
bool has_fine_timers(void);
/* Lets any thread that wakes up preempt this one at once. */
void yield_to_all(void);
void drop_privileges(void);
/* The exit code, or minus the fatal signal. */
int wait_for(pid_t child);

#endif /* RAS_HARNESS_H */
