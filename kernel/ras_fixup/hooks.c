// SPDX-License-Identifier: GPL-2.0
/*
 * The slow path of the hooks: ask the core, and do what it says.
 *
 * An interrupt, a page fault or a switch that finds the thread in a sequence
 * only sets TIF_NOTIFY_RESUME. The rewind comes on the way out to user mode,
 * when nothing is left that decodes the instruction at the saved PC.
 */
#include <linux/ptrace.h>
#include <linux/thread_info.h>

#include "internal.h"

#define CREATE_TRACE_POINTS
#include <trace/events/ras_fixup.h>

struct ras_fixup {
	enum ras_scheme scheme;
	u32 pc;
	u32 sp;
};

/*
 * The last deferral. One is enough: there is one CPU, and a task that is
 * switched back to in a sequence defers afresh. The event is only for the
 * counters and the tracepoint.
 */
struct task_struct *ras_deferred_task;
static enum ras_event deferred_event;

void ras_host_set_target(struct ras_fixup *fixup, u32 pc, u32 sp)
{
	fixup->pc = pc;
	fixup->sp = sp;
}

void ras_host_set_scheme(struct ras_fixup *fixup, enum ras_scheme scheme)
{
	fixup->scheme = scheme;
}

#ifdef CONFIG_RAS_FIXUP_KUSER
static const struct ras_kuser_helper *const kuser_helpers[] = {
	&ras_kuser_cmpxchg64,
#if __LINUX_ARM_ARCH__ < 6
	&ras_kuser_cmpxchg,
#endif
};

u32 ras_host_kuser_count(void)
{
	return ARRAY_SIZE(kuser_helpers);
}

u32 ras_host_kuser_load(u32 index)
{
	return kuser_helpers[index % ARRAY_SIZE(kuser_helpers)]->load;
}

u32 ras_host_kuser_store(u32 index)
{
	return kuser_helpers[index % ARRAY_SIZE(kuser_helpers)]->store;
}
#endif

static void restart(struct pt_regs *regs, const struct ras_fixup *fixup,
		    enum ras_event cause)
{
	ras_count_restart(fixup->scheme, cause);
	trace_ras_restart(ras_scheme_names[fixup->scheme], ras_event_names[cause],
			  ras_arch_pc(regs), fixup->pc);
	ras_arch_restart_at(regs, fixup->pc);
	ras_arch_set_sp(regs, fixup->sp);
}

static enum ras_action fix_up(struct pt_regs *regs, enum ras_event event, enum ras_event cause)
{
	struct ras_fixup fixup;
	enum ras_action action;

#ifdef CONFIG_RAS_FIXUP_DEBUG
	trace_ras_event(ras_event_names[event], ras_arch_pc(regs));
#endif
	action = ras_core_decide(&fixup, event, READ_ONCE(current->mm->ras_table),
				 ras_arch_pc(regs), user_stack_pointer(regs),
				 ras_arch_r0(regs), ras_arch_r1(regs));
	switch (action) {
	case RAS_ACTION_DEFER:
		deferred_event = event;
		WRITE_ONCE(ras_deferred_task, current);
		set_thread_flag(TIF_NOTIFY_RESUME);
		break;
	case RAS_ACTION_RESTART:
		restart(regs, &fixup, cause);
		break;
	case RAS_ACTION_RESTORE_STACK:
		ras_arch_set_sp(regs, fixup.sp);
		break;
	case RAS_ACTION_NONE:
	case RAS_ACTION_REFUSE:
		break;
	}
	return action;
}

enum ras_action ras_fixup_slow(struct pt_regs *regs, enum ras_event event)
{
	return current->mm ? fix_up(regs, event, event) : RAS_ACTION_NONE;
}

void __ras_fixup_resume(struct pt_regs *regs)
{
	enum ras_event cause;

	if (!regs)
		return;

	guard(preempt)();
	cause = READ_ONCE(ras_deferred_task) == current ? deferred_event : RAS_EVENT_WORK;
	/* First, so that an interrupt from here on defers again. */
	WRITE_ONCE(ras_deferred_task, NULL);
	barrier();
	fix_up(regs, RAS_EVENT_WORK, cause);
}

#ifdef CONFIG_RAS_FIXUP_TST
/* Call on an address error from user mode. May sleep. */
enum ras_action ras_fixup_tst(struct pt_regs *regs, unsigned long address, bool write)
{
	struct ras_fixup fixup;
	enum ras_action action;

	action = ras_core_decide_tst(&fixup, instruction_pointer(regs),
				     user_stack_pointer(regs), address, write);
	if (action == RAS_ACTION_RESTART)
		restart(regs, &fixup, RAS_EVENT_FAULT);
	return action;
}
#endif
