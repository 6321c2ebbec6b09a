// SPDX-License-Identifier: GPL-2.0
/*
 * The slow path of the hooks: ask the core, and do what it says.
 *
 * An interrupt, a page fault or a switch that finds the thread in a sequence
 * leaves its registers alone and sets TIF_NOTIFY_RESUME. The rewind comes on the
 * way out to user mode, when nothing is left that decodes the instruction at the
 * saved PC. Only a half-written object cannot wait: it is put back at once.
 *
 * A site is spared that round where the event is known to leave the PC alone.
 */
#include <linux/ptrace.h>
#include <linux/sched/signal.h>
#include <linux/thread_info.h>

#include "internal.h"

#define CREATE_TRACE_POINTS
#include <trace/events/ras_fixup.h>

/* task_struct::ras_pending. The cause is only for the counters and the tracepoint. */
#define PENDING_CAUSE		0x0f
#define PENDING_DEFERRED	0x10
#define PENDING_UNDONE		0x20
#define PENDING_UNDO_FAILED	0x40

#ifdef CONFIG_RAS_FIXUP_KUSER
const struct ras_kuser_helper *ras_host_kuser_helper(u32 index)
{
	if (index == 0)
		return &ras_kuser_cmpxchg64;
	return index == 1 && __LINUX_ARM_ARCH__ < 6 ? &ras_kuser_cmpxchg : NULL;
}
#endif

/* Preemption is off. */
static noinline enum ras_action ask(struct ras_thread *thread, struct pt_regs *regs,
				    enum ras_event event)
{
	static const struct ras_list none;
	const struct ras_space *table = READ_ONCE(current->mm->ras_space);

	thread->sp = user_stack_pointer(regs);
	thread->r0 = ras_arch_r0(regs);
	thread->r1 = ras_arch_r1(regs);
	thread->undone = current->ras_pending & PENDING_UNDONE;
	return ras_core_decide(thread, event, table ? &table->ranges : &none,
			       table ? &table->spans : &none);
}

static __always_inline void restart_at(struct pt_regs *regs, u32 pc, enum ras_scheme scheme,
				       enum ras_event cause)
{
	ras_restarts[scheme][cause]++;
	trace_ras_restart(ras_scheme_names[scheme], ras_event_names[cause], ras_arch_pc(regs), pc);
	ras_arch_restart_at(regs, pc);
}

/* Interrupts are off. */
void ras_restart(struct pt_regs *regs, const struct ras_thread *thread, enum ras_event cause)
{
	restart_at(regs, thread->pc, thread->scheme, cause);
	ras_arch_set_sp(regs, thread->sp);
}

/* The thread is leaving the kernel, and has been dealt with. */
static void settle(void)
{
	/* The events that undo come where no signal can be sent. */
	if (unlikely(current->ras_pending & PENDING_UNDO_FAILED))
		force_sig(SIGSEGV);
	/* An NMI must not find the old PC and no note of the undo. */
	barrier();
	current->ras_pending = 0;
}

noinline enum ras_action ras_fixup_slow(struct pt_regs *regs, enum ras_event event)
{
	struct task_struct *task = current;
	enum ras_event cause = event;
	struct ras_thread thread;
	enum ras_action action;

	if (!task->mm)
		return RAS_ACTION_NONE;
#ifdef CONFIG_RAS_FIXUP_DEBUG
	trace_ras_event(ras_event_names[event], ras_arch_pc(regs));
#endif
	/* So that no other event comes between a decision and the note of it. */
	guard(irqsave)();
	thread.pc = ras_arch_pc(regs);
	thread.next_pc = thread.pc;
	while (unlikely((action = ask(&thread, regs, event)) == RAS_ACTION_UNDO)) {
		if (IS_ENABLED(CONFIG_RAS_FIXUP_TWO_STORES) && !ras_undo(regs, event))
			task->ras_pending |= PENDING_UNDO_FAILED;
		task->ras_pending |= PENDING_UNDONE;
	}

	if (action == RAS_ACTION_DEFER) {
		task->ras_pending = (task->ras_pending & ~PENDING_CAUSE) | PENDING_DEFERRED | event;
		set_thread_flag(TIF_NOTIFY_RESUME);
	} else if (action == RAS_ACTION_RESTART) {
		if (event == RAS_EVENT_WORK && (task->ras_pending & PENDING_DEFERRED))
			cause = task->ras_pending & PENDING_CAUSE;
		ras_restart(regs, &thread, cause);
	} else if (action == RAS_ACTION_RESTORE_STACK) {
		ras_arch_set_sp(regs, thread.sp);
	}
	if (event == RAS_EVENT_SIGNAL || event == RAS_EVENT_WORK)
		settle();
	return action;
}

/* Does what ras_core_glance() has said, unless that was nothing. */
enum ras_action ras_fixup_glanced(struct pt_regs *regs, enum ras_event event, u32 answer)
{
	if (answer == RAS_GLANCE_UNDECIDED)
		return ras_fixup_slow(regs, event);
	restart_at(regs, answer, RAS_SCHEME_SITE, event);
	return RAS_ACTION_RESTART;
}

/* One copy of the filter, for the events that can spare a call. */
enum ras_action ras_fixup_rare(struct pt_regs *regs, enum ras_event event)
{
	return ras_fixup_user(regs, event);
}

enum ras_action ras_fixup_emulate_slow(struct pt_regs *regs, enum ras_event event,
				       unsigned long pc, unsigned long next_pc)
{
	struct ras_thread thread;
	struct ras_space *table;
	enum ras_action action;

	guard(preempt)();
	/* Bit 0 selects an instruction set. */
	thread.pc = pc & ~1UL;
	thread.next_pc = next_pc & ~1UL;
	action = ask(&thread, regs, event);
	table = READ_ONCE(current->mm->ras_space);
	if (action == RAS_ACTION_STEP && table)
		WRITE_ONCE(table->stepped, true);
	return action;
}
