// SPDX-License-Identifier: GPL-2.0
/*
 * Where every hook goes once its filter has passed: ask the core, and do what it
 * says.
 *
 * An interrupt, a page fault or a switch that finds the thread in a sequence
 * leaves its registers alone and sets TIF_NOTIFY_RESUME. The rewind comes on the
 * way out to user mode, when nothing is left that decodes the instruction at the
 * saved PC.
 */
#include <linux/ptrace.h>
#include <linux/sched/signal.h>
#include <linux/thread_info.h>

#include "internal.h"

#define CREATE_TRACE_POINTS
#include <trace/events/ras_fixup.h>

static enum ras_action ask(struct ras_thread *thread, enum ras_event event)
{
	static const struct ras_arch arch = RAS_ARCH;
	static const struct ras_lists none;
	const struct ras_space *space = READ_ONCE(current->mm->ras_space);

	thread->undone = current->ras_pending & RAS_PENDING_UNDONE;
	thread->at_breakpoint = current->ras_pending & RAS_PENDING_BREAKPOINT;
	return ras_core_decide(thread, event, &arch, space ? &space->lists : &none);
}

/* Interrupts are off. */
void ras_restart(struct pt_regs *regs, const struct ras_thread *thread, enum ras_event cause)
{
	ras_restarts[thread->scheme][cause]++;
	trace_ras_restart(ras_scheme_names[thread->scheme], ras_event_names[cause],
			  ras_arch_pc(regs), thread->pc);
	ras_arch_restart_at(regs, thread->pc);
	ras_arch_set_sp(regs, thread->sp);
}

static void defer(enum ras_event cause)
{
	current->ras_pending &= ~RAS_PENDING_CAUSE;
	current->ras_pending |= RAS_PENDING_DEFERRED | cause;
	set_thread_flag(TIF_NOTIFY_RESUME);
}

/* A restart that was deferred is put down to the last event that asked for it. */
static enum ras_event cause_of(enum ras_event event)
{
	if (event == RAS_EVENT_WORK && (current->ras_pending & RAS_PENDING_DEFERRED))
		return current->ras_pending & RAS_PENDING_CAUSE;
	return event;
}

static bool is_on_the_way_out(enum ras_event event)
{
	return event == RAS_EVENT_SIGNAL || event == RAS_EVENT_WORK;
}

static enum ras_action handle(struct pt_regs *regs, struct ras_thread *thread,
			      enum ras_event event)
{
	enum ras_action action;

	/* So that no other event comes between a decision and the note of it. */
	guard(irqsave)();
	action = ask(thread, event);
	if (action == RAS_ACTION_UNDO) {
		ras_undo(regs, event);
		action = ask(thread, event);
	}

	if (action == RAS_ACTION_DEFER) {
		defer(event);
		return action;
	}
	if (action == RAS_ACTION_RESTART)
		ras_restart(regs, thread, cause_of(event));
	else if (action == RAS_ACTION_RESTORE_STACK)
		ras_arch_set_sp(regs, thread->sp);

	if (is_on_the_way_out(event)) {
		/* An NMI must not find the old PC and no note of what was done about it. */
		barrier();
		current->ras_pending &= ~RAS_PENDING_SETTLED;
	}
	/* A range may start anywhere, and a failed undo must not hit a handler that is set up. */
	if (action == RAS_ACTION_RESTART && event == RAS_EVENT_SIGNAL)
		ras_forbid_undo();
	return action;
}

enum ras_action __ras_fixup(struct pt_regs *regs, enum ras_event event, unsigned long pc,
			    unsigned long next_pc)
{
	struct ras_thread thread = {
		.pc		= pc,
		.sp		= user_stack_pointer(regs),
		.r0		= ras_arch_r0(regs),
		.r1		= ras_arch_r1(regs),
		.next_pc	= next_pc,
		.rewinds	= ras_rewinds,
	};
	enum ras_action action;

	/* A kernel thread has passed the filter with the mm that it borrows. */
	if (!current->mm)
		return RAS_ACTION_NONE;
#ifdef CONFIG_RAS_FIXUP_DEBUG
	trace_ras_event(ras_event_names[event], pc);
#endif
	action = handle(regs, &thread, event);
	if (unlikely(current->ras_pending & RAS_PENDING_UNDO_FAILED) && is_on_the_way_out(event))
		ras_report_failed_undo();
	return action;
}
