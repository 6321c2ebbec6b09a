/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Restartable atomic sequences: the hooks, and ucas.
 *
 * Each hook runs an inline filter that is nearly always false. The filter
 * decides nothing: it only proves that the Rust core would have no work.
 * See Documentation/ras_fixup/internals.rst.
 */
#ifndef _LINUX_RAS_FIXUP_H
#define _LINUX_RAS_FIXUP_H

#include <linux/errno.h>
#include <linux/ras_core.h>
#include <linux/types.h>
#include <asm/current.h>
#include <uapi/linux/ras_fixup.h>

struct mm_struct;
struct pid;
struct pid_namespace;
struct pt_regs;
struct seq_file;
struct task_struct;

enum ras_emulated {
	/* First, as assembly counts it too. */
	RAS_EMULATED_RDHWR,
	RAS_EMULATED_LL,
	RAS_EMULATED_SC,
	RAS_EMULATED_SYNC,
	RAS_NR_EMULATED
};

#ifdef CONFIG_RAS_FIXUP

int ras_ucas32(u32 __user *p, u32 old, u32 new, u32 *actual);
int ras_ucas64(u64 __user *p, u64 old, u64 new, u64 *actual);

int ras_fixup_prctl(unsigned long op, unsigned long start, unsigned long len,
		    unsigned long granule);

extern unsigned long ras_emulated[RAS_NR_EMULATED];

static inline void ras_fixup_count_emulated(enum ras_emulated instruction)
{
	/* Masking interrupts would add a tenth to a trap, so preemption may lose a count. */
	data_race(ras_emulated[instruction]++);
}

#else

static inline int ras_fixup_prctl(unsigned long op, unsigned long start,
				  unsigned long len, unsigned long granule)
{
	return -EINVAL;
}

static inline void ras_fixup_count_emulated(enum ras_emulated instruction) { }

#endif /* CONFIG_RAS_FIXUP */

/* ras_fixup_emulate() without its filter, for a thread that is known to be in a sequence. */
enum ras_action ras_fixup_emulate_slow(struct pt_regs *regs, enum ras_event event,
				       unsigned long pc, unsigned long next_pc);

#ifdef CONFIG_RAS_FIXUP_SEQUENCES

#include <linux/mm_types.h>
#include <linux/sched.h>
#include <linux/sched/task_stack.h>
#include <linux/tracepoint-defs.h>
#include <asm/irq_regs.h>
#include <asm/ras_fixup.h>

/* Blocks of code come in two sizes, and each size has a flag. */
#define RAS_FINE_SHIFT		7
#define RAS_COARSE_SHIFT	15
#define RAS_BLOCK_FLAG(shift)	BIT((shift) / 8)

static __always_inline unsigned int ras_block(unsigned long address, unsigned int shift)
{
	return (address >> shift) % RAS_NR_BLOCKS;
}

static __always_inline bool ras_table_filter(const struct ras_space *table, unsigned long pc)
{
	return (table->blocks[ras_block(pc, RAS_FINE_SHIFT)] & RAS_BLOCK_FLAG(RAS_FINE_SHIFT)) &&
	       (table->blocks[ras_block(pc, RAS_COARSE_SHIFT)] & RAS_BLOCK_FLAG(RAS_COARSE_SHIFT));
}

DECLARE_TRACEPOINT(ras_event);

/* Gives the point at which to restart a site, or an enum ras_glance. */
u32 ras_core_glance(u32 pc, const struct ras_space *table, enum ras_event event, u32 pc_is_free);
enum ras_action ras_fixup_slow(struct pt_regs *regs, enum ras_event event);
enum ras_action ras_fixup_glanced(struct pt_regs *regs, enum ras_event event, u32 answer);
enum ras_action ras_fixup_rare(struct pt_regs *regs, enum ras_event event);

/* Whether @event came straight from user mode, and its handler will not look at the PC. */
static __always_inline bool ras_pc_is_free(const struct pt_regs *regs, enum ras_event event)
{
	/* ras_fixup_rare() gets neither of the two below. */
	if (!__builtin_constant_p(event))
		return false;
	if (event == RAS_EVENT_INTERRUPT)
		return get_irq_regs() == regs;
	return event == RAS_EVENT_FAULT && !ras_arch_fault_reads_pc();
}

/* Preemption is off. */
static __always_inline enum ras_action
__ras_fixup(struct mm_struct *mm, struct pt_regs *regs, enum ras_event event)
{
	const struct ras_space *table = READ_ONCE(mm->ras_space);
	u32 answer;

	if (unlikely(ras_arch_filter(regs) ||
		     (IS_ENABLED(CONFIG_RAS_FIXUP_DEBUG) && tracepoint_enabled(ras_event))))
		return ras_fixup_slow(regs, event);
	if (likely(!table || !ras_table_filter(table, instruction_pointer(regs))))
		return RAS_ACTION_NONE;
	answer = ras_core_glance(ras_arch_pc(regs), table, event, ras_pc_is_free(regs, event));
	if (answer == RAS_GLANCE_NOTHING)
		return RAS_ACTION_NONE;
	return ras_fixup_glanced(regs, event, answer);
}

/*
 * For events that come in any context, with preemption off. A kernel thread has
 * an active_mm too, which saves a test here; the slow path turns it away.
 */
static __always_inline void ras_fixup_current(struct task_struct *task, enum ras_event event)
{
	__ras_fixup(task->active_mm, task_pt_regs(task), event);
}

/* For events that come with the registers of user mode. */
static __always_inline enum ras_action ras_fixup_user(struct pt_regs *regs,
						      enum ras_event event)
{
	guard(preempt)();
	return __ras_fixup(current->mm, regs, event);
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
	const struct ras_space *table;

	guard(preempt)();
	table = READ_ONCE(current->mm->ras_space);
	if (unlikely(ras_arch_filter(regs) || (table && ras_table_filter(table, pc))))
		return ras_fixup_emulate_slow(regs, event, pc, next_pc);
	return RAS_ACTION_NONE;
}

/*
 * Call on the way to user mode, before task work if there is any. Does what was
 * deferred. @regs may be NULL if the task is not going to user mode.
 */
static __always_inline void ras_fixup_resume(struct pt_regs *regs, bool task_work)
{
	if (unlikely(task_work || READ_ONCE(current->ras_pending)) && regs)
		ras_fixup_slow(regs, RAS_EVENT_WORK);
}

void __ras_fixup_unmap(struct mm_struct *mm, unsigned long start, unsigned long end);

/* Call with the mmap lock held for writing. Site tables go with their code. */
static inline void ras_fixup_unmap(struct mm_struct *mm, unsigned long start, unsigned long end)
{
	if (unlikely(mm->ras_space))
		__ras_fixup_unmap(mm, start, end);
}

static inline void ras_fixup_mm_init(struct mm_struct *mm)
{
	mm->ras_space = NULL;
}

int ras_fixup_mm_dup(struct mm_struct *mm, struct mm_struct *oldmm);
void ras_fixup_mm_exit(struct mm_struct *mm);
int proc_pid_ras(struct seq_file *m, struct pid_namespace *ns, struct pid *pid,
		 struct task_struct *task);

#else

static inline void ras_fixup_current(struct task_struct *task, enum ras_event event) { }

static inline enum ras_action ras_fixup_user(struct pt_regs *regs, enum ras_event event)
{
	return RAS_ACTION_NONE;
}

static inline enum ras_action ras_fixup_rare(struct pt_regs *regs, enum ras_event event)
{
	return RAS_ACTION_NONE;
}

static inline enum ras_action ras_fixup_emulate(struct pt_regs *regs, enum ras_event event,
						unsigned long pc, unsigned long next_pc)
{
	return RAS_ACTION_NONE;
}

static inline void ras_fixup_resume(struct pt_regs *regs, bool task_work) { }
static inline void ras_fixup_unmap(struct mm_struct *mm, unsigned long start, unsigned long end) { }
static inline void ras_fixup_mm_init(struct mm_struct *mm) { }
static inline void ras_fixup_mm_exit(struct mm_struct *mm) { }

static inline int ras_fixup_mm_dup(struct mm_struct *mm, struct mm_struct *oldmm)
{
	return 0;
}

#endif /* CONFIG_RAS_FIXUP_SEQUENCES */

/* Call when an interrupt handler runs, whatever mode it interrupted. */
static __always_inline void ras_fixup_interrupt(void)
{
	ras_fixup_current(current, RAS_EVENT_INTERRUPT);
}

/* The same for an NMI, which may come while a switch has cleared active_mm. */
#define ras_fixup_nmi()				\
	do {					\
		if (current->mm)		\
			ras_fixup_interrupt();	\
	} while (0)

/* Call before @task, the current one, is switched from. */
static __always_inline void ras_fixup_resched(struct task_struct *task)
{
	ras_fixup_current(task, RAS_EVENT_RESCHED);
}

/* Call when a new task first runs. */
#define ras_fixup_first_run()								\
	do {										\
		if (IS_ENABLED(CONFIG_RAS_FIXUP_SEQUENCES) && current->mm)		\
			ras_fixup_rare(task_pt_regs(current), RAS_EVENT_RESCHED);	\
	} while (0)

/* Call on a page fault from user mode. */
static __always_inline void ras_fixup_fault(struct pt_regs *regs)
{
	ras_fixup_user(regs, RAS_EVENT_FAULT);
}

/*
 * Call before get_signal(), so that handlers, tracers and core dumps see the
 * result. If true, the PC has moved and no system call may be restarted.
 */
static __always_inline bool ras_fixup_signal(struct pt_regs *regs)
{
	return ras_fixup_user(regs, RAS_EVENT_SIGNAL) == RAS_ACTION_RESTART;
}

/* ras_fixup_emulate() for the one instruction at the saved PC, which does not load. */
static __always_inline bool ras_fixup_refuses(struct pt_regs *regs, enum ras_event event)
{
	return ras_fixup_rare(regs, event) == RAS_ACTION_REFUSE;
}

#ifdef CONFIG_RAS_FIXUP_TST
enum ras_action ras_fixup_tst(struct pt_regs *regs, unsigned long address, bool write);
#else
static inline enum ras_action ras_fixup_tst(struct pt_regs *regs, unsigned long address,
					    bool write)
{
	return RAS_ACTION_NONE;
}
#endif

bool ras_fixup_k1_sc(struct pt_regs *regs, unsigned long address, bool write);

#endif /* _LINUX_RAS_FIXUP_H */
