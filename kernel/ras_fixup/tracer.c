// SPDX-License-Identifier: GPL-2.0
/*
 * The signal hook of a thread that has a tracer.
 *
 * A debugger that stops a thread at a breakpoint needs to see the true PC, so the
 * restart may be put off until the thread goes on. At any stop the tracer may
 * also move the PC into a sequence, or out of one. So get_signal() looks again.
 */
#include <linux/ptrace.h>
#include <linux/sched/signal.h>

#include "internal.h"

/* Whether the thread has trapped, as opposed to having been sent SIGTRAP. */
static bool has_trapped(void)
{
	/* Only the thread itself replaces it. */
	struct sighand_struct *sighand = rcu_dereference_protected(current->sighand, true);
	struct sigqueue *queued;

	guard(spinlock_irqsave)(&sighand->siglock);
	list_for_each_entry(queued, &current->pending.list, list) {
		if (queued->info.si_signo == SIGTRAP && SI_FROMKERNEL(&queued->info))
			return true;
	}
	return false;
}

enum ras_action ras_fixup_traced(struct pt_regs *regs)
{
	enum ras_action action;

	if (has_trapped()) {
		guard(irqsave)();
		current->ras_pending |= RAS_PENDING_BREAKPOINT;
	}
	action = ras_fixup_user(regs, RAS_EVENT_SIGNAL);

	guard(irqsave)();
	current->ras_pending &= ~RAS_PENDING_BREAKPOINT;
	current->ras_pending |= RAS_PENDING_TRACED;
	ras_forbid_undo();
	return action;
}
