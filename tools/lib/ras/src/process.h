/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The C library calls libras too, even before it has set up errno. Hence the
 * system calls are made directly.
 */
#ifndef RAS_PROCESS_H
#define RAS_PROCESS_H

#include <asm/unistd.h>

#include "arch.h"

/* Pads the arguments with zeros. Returns the result or a negated error. */
#define ras_syscall(name, ...) \
	ras_syscall_padded(__NR_##name, ##__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0)
#define ras_syscall_padded(number, a, b, c, d, e, f, ...) \
	arch_syscall(number, (long)(a), (long)(b), (long)(c), (long)(d), \
		     (long)(e), (long)(f))

struct ras_sigset {
	unsigned long bits[ARCH_SIGNALS / (8 * sizeof(long))];
};

#pragma GCC visibility push(hidden)
void ras_block_signals(struct ras_sigset *saved);
void ras_restore_signals(const struct ras_sigset *saved);
_Noreturn void ras_die(const char *why);
#pragma GCC visibility pop

#endif /* RAS_PROCESS_H */
