/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The hooks through which each event reaches the core of ras_fixup.
 *
 * A hook runs an inline filter that is nearly always false. The filter decides
 * nothing: it only proves that the core would have no work.
 */
#ifndef _LINUX_RAS_HOOKS_H
#define _LINUX_RAS_HOOKS_H

#include <linux/ras_core.h>
#include <linux/ras_space.h>
#include <linux/sched.h>
#include <linux/sched/task_stack.h>
#include <linux/tracepoint-defs.h>

struct pt_regs;

#ifdef CONFIG_RAS_FIXUP_SEQUENCES

#include <asm/ras_fixup.h>

/* task_struct::ras_pending, which changes with interrupts off. */
#define RAS_PENDING_CAUSE	0x00f	/* the event that was deferred, for the counters */
#define RAS_PENDING_DEFERRED	0x010	/* look again on the way to user mode */
#define RAS_PENDING_UNDONE	0x020	/* there is no first store to take back */
#define RAS_PENDING_BREAKPOINT	0x040	/* the next stop is for a breakpoint or a step */
#define RAS_PENDING_TRACED	0x080	/* look again before acting on a signal */
#define RAS_PENDING_UNDO_FAILED	0x100	/* the thread is due a SIGSEGV */
/* These last only until a hook on the way out has dealt with the thread. */
#define RAS_PENDING_SETTLED	0x0ff

DECLARE_TRACEPOINT(ras_event);

enum ras_action __ras_fixup(struct pt_regs *regs, enum ras_event event, unsigned long pc,
			    unsigned long next_pc);
enum ras_action ras_fixup_traced(struct pt_regs *regs);

static __always_inline enum ras_action
ras_fixup(struct mm_struct *mm, struct pt_regs *regs, enum ras_event event, unsigned long pc,
	  unsigned long next_pc)
{
	if (unlikely(ras_arch_filter(regs) || ras_space_filter(READ_ONCE(mm->ras_space), pc) ||
		     (IS_ENABLED(CONFIG_RAS_FIXUP_DEBUG) && tracepoint_enabled(ras_event))))
		return __ras_fixup(regs, event, pc, next_pc);
	return RAS_ACTION_NONE;
}

/*
 * For events that come in any context, with preemption off. A kernel thread has
 * an active_mm too, which saves a test here.
 */
static __always_inline void ras_fixup_current(struct task_struct *task, enum ras_event event)
{
	struct pt_regs *regs = task_pt_regs(task);

	ras_fixup(task->active_mm, regs, event, ras_arch_pc(regs), 0);
}

/* For events that come with the registers of user mode. */
static __always_inline enum ras_action ras_fixup_user(struct pt_regs *regs, enum ras_event event)
{
	return ras_fixup(current->mm, regs, event, ras_arch_pc(regs), 0);
}

/*
 * Call on the way to user mode, before task work if there is any. Does what was
 * deferred. @regs may be NULL if the task is not going to user mode.
 */
static __always_inline void ras_fixup_resume(struct pt_regs *regs, bool task_work)
{
	if (unlikely(task_work || READ_ONCE(current->ras_pending)) && regs)
		__ras_fixup(regs, RAS_EVENT_WORK, ras_arch_pc(regs), 0);
}

/*
 * Call before get_signal(), so that handlers, tracers and core dumps see the
 * result. If true, the PC has moved and no system call may be restarted.
 */
static __always_inline bool ras_fixup_signal(struct pt_regs *regs)
{
	if (unlikely(current->ptrace))
		return ras_fixup_traced(regs) == RAS_ACTION_RESTART;
	return ras_fixup_user(regs, RAS_EVENT_SIGNAL) == RAS_ACTION_RESTART;
}

/* Call when any stop for a tracer is over, before a handler or a core dump. */
static __always_inline void ras_fixup_after_tracer(void)
{
	struct pt_regs *regs = task_pt_regs(current);

	if (unlikely(READ_ONCE(current->ras_pending) & RAS_PENDING_TRACED))
		__ras_fixup(regs, RAS_EVENT_SIGNAL, ras_arch_pc(regs), 0);
}

/**
 * ras_fixup_emulate() - ask before standing in for an instruction of user mode
 * @regs: the registers of user mode
 * @event: what the instruction does; RAS_EVENT_MISALIGNED or a later one
 * @pc: where it is, or the branch in whose delay slot it is
 * @next_pc: where the thread will go on
 *
 * Return: RAS_ACTION_NONE to go ahead, RAS_ACTION_STEP to go ahead and then
 * return to user mode, or RAS_ACTION_REFUSE.
 */
static __always_inline enum ras_action
ras_fixup_emulate(struct pt_regs *regs, enum ras_event event, unsigned long pc,
		  unsigned long next_pc)
{
	/* Bit 0 selects an instruction set. */
	return ras_fixup(current->mm, regs, event, pc & ~1UL, next_pc & ~1UL);
}

/* The same for the one instruction at the saved PC, which does not load. */
static __always_inline bool ras_fixup_refuses(struct pt_regs *regs, enum ras_event event)
{
	return ras_fixup_user(regs, event) == RAS_ACTION_REFUSE;
}

#else

static inline void ras_fixup_current(struct task_struct *task, enum ras_event event) { }
static inline void ras_fixup_user(struct pt_regs *regs, enum ras_event event) { }
static inline void ras_fixup_resume(struct pt_regs *regs, bool task_work) { }
static inline bool ras_fixup_signal(struct pt_regs *regs) { return false; }
static inline void ras_fixup_after_tracer(void) { }
static inline bool ras_fixup_refuses(struct pt_regs *regs, enum ras_event event) { return false; }

static inline enum ras_action ras_fixup_emulate(struct pt_regs *regs, enum ras_event event,
						unsigned long pc, unsigned long next_pc)
{
	return RAS_ACTION_NONE;
}

#endif /* CONFIG_RAS_FIXUP_SEQUENCES */

/* Call when an interrupt handler runs, whatever mode it interrupted. */
static __always_inline void ras_fixup_interrupt(void)
{
	ras_fixup_current(current, RAS_EVENT_INTERRUPT);
}

/* The same for an NMI, which may come while a switch has cleared active_mm. */
static __always_inline void ras_fixup_nmi(void)
{
	if (current->mm)
		ras_fixup_interrupt();
}

/* Call before @task, the current one, is switched from. */
static __always_inline void ras_fixup_resched(struct task_struct *task)
{
	ras_fixup_current(task, RAS_EVENT_RESCHED);
}

/* Call when a new task first runs. */
static __always_inline void ras_fixup_first_run(void)
{
	if (current->mm)
		ras_fixup_resched(current);
}

/* Call on a page fault from user mode. */
static __always_inline void ras_fixup_fault(struct pt_regs *regs)
{
	ras_fixup_user(regs, RAS_EVENT_FAULT);
}

/* On MIPS, with CONFIG_RAS_FIXUP_TST. */
enum ras_action ras_fixup_address_error(struct pt_regs *regs);

#endif /* _LINUX_RAS_HOOKS_H */
