// SPDX-License-Identifier: GPL-2.0
/*
 * Taking back the first of a site's two stores.
 */
#include <linux/ptrace.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include "internal.h"

/*
 * Runs in any context, with interrupts off. The thread has just stored there, so
 * this fails only if its registers do not follow the ABI.
 */
void ras_undo(struct pt_regs *regs, enum ras_event event)
{
	unsigned long object = ras_arch_object(regs);

	pagefault_disable();
	if (!IS_ALIGNED(object, sizeof(u32)) ||
	    put_user(ras_arch_old_word(regs), (u32 __user *)object))
		current->ras_pending |= RAS_PENDING_UNDO_FAILED;
	pagefault_enable();
	current->ras_pending |= RAS_PENDING_UNDONE;
	ras_undos[event]++;
}

/* Call with interrupts off, when the PC may come to lie between two stores with none made. */
void ras_forbid_undo(void)
{
	current->ras_pending |= RAS_PENDING_UNDONE;
	/* The last hook before user mode lifts this. */
	set_thread_flag(TIF_NOTIFY_RESUME);
}

/*
 * Call on the way to user mode, with interrupts on: force_sig() may sleep on
 * PREEMPT_RT. After an NMI, the signal waits until the thread next leaves the kernel.
 */
void ras_report_failed_undo(void)
{
	if (!in_task())
		return;
	scoped_guard(irqsave)
		current->ras_pending &= ~RAS_PENDING_UNDO_FAILED;
	force_sig(SIGSEGV);
}
