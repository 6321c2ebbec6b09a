// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Signal masks and fatal errors, without errno or cancellation points. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "process.h"

#define SIGNAL_BIT(signal) (1UL << ((signal) - 1))

/* The kernel kills a process that has blocked one of these and then causes it. */
#define SYNCHRONOUS_SIGNALS \
	(SIGNAL_BIT(SIGSEGV) | SIGNAL_BIT(SIGBUS) | SIGNAL_BIT(SIGTRAP) | SIGNAL_BIT(SIGSYS))

void ras_block_signals(struct ras_sigset *saved)
{
	struct ras_sigset blocked;

	memset(&blocked, 0xff, sizeof(blocked));
	blocked.bits[0] &= ~SYNCHRONOUS_SIGNALS;
	if (ras_syscall(rt_sigprocmask, SIG_BLOCK, &blocked, saved, sizeof(blocked)))
		ras_die("cannot block signals");
}

void ras_restore_signals(const struct ras_sigset *saved)
{
	ras_syscall(rt_sigprocmask, SIG_SETMASK, saved, 0, sizeof(*saved));
}

static void complain(const char *text)
{
	ras_syscall(write, STDERR_FILENO, text, strlen(text));
}

void ras_die(const char *why)
{
	complain("libras: ");
	complain(why);
	complain("\n");
	abort();
}
