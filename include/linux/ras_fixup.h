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
#include <linux/types.h>
#include <uapi/linux/ras_fixup.h>

struct mm_struct;
struct pid;
struct pid_namespace;
struct pt_regs;
struct seq_file;
struct task_struct;

enum ras_scheme {
	RAS_SCHEME_GUSA,
	RAS_SCHEME_KUSER,
	RAS_SCHEME_TST,
	RAS_SCHEME_RANGE,
	RAS_NR_SCHEMES
};

enum ras_event {
	RAS_EVENT_INTERRUPT,
	RAS_EVENT_FAULT,
	RAS_EVENT_RESCHED,
	RAS_EVENT_SIGNAL,
	RAS_EVENT_WORK,
	RAS_EVENT_MISALIGNED,	/* never a cause of a restart */
};

enum ras_action {
	RAS_ACTION_NONE,
	RAS_ACTION_DEFER,
	RAS_ACTION_RESTART,
	RAS_ACTION_RESTORE_STACK,
	RAS_ACTION_REFUSE,
};

enum ras_emulated {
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
void ras_fixup_count_emulated(enum ras_emulated instruction);

#else

static inline int ras_fixup_prctl(unsigned long op, unsigned long start,
				  unsigned long len, unsigned long granule)
{
	return -EINVAL;
}

static inline void ras_fixup_count_emulated(enum ras_emulated instruction) { }

#endif /* CONFIG_RAS_FIXUP */

#ifdef CONFIG_RAS_FIXUP_SEQUENCES

#include <linux/mm_types.h>
#include <linux/sched.h>
#include <linux/sched/task_stack.h>
#include <linux/tracepoint-defs.h>
#include <asm/ras_fixup.h>

/* Blocks of code come in two sizes, and each size has a flag. */
#define RAS_NR_BLOCKS		256
#define RAS_FINE_SHIFT		7
#define RAS_COARSE_SHIFT	15
#define RAS_BLOCK_FLAG(shift)	BIT((shift) / 8)

/**
 * struct ras_table - the ranges of an address space
 * @blocks: flagged at ras_block() of every address in any range
 * @count: how many of @ranges are used
 * @ranges: sorted by start
 *
 * Read it with preemption off, or with the mmap lock held.
 */
struct ras_table {
	u8 blocks[RAS_NR_BLOCKS];
	u32 count;
	struct ras_range {
		u32 start;
		u32 len;
		u32 granule;
	} ranges[RAS_MAX_RANGES];
};

static __always_inline unsigned int ras_block(unsigned long address, unsigned int shift)
{
	return (address >> shift) % RAS_NR_BLOCKS;
}

static __always_inline bool ras_table_filter(const struct ras_table *table, unsigned long pc)
{
	return (table->blocks[ras_block(pc, RAS_FINE_SHIFT)] & RAS_BLOCK_FLAG(RAS_FINE_SHIFT)) &&
	       (table->blocks[ras_block(pc, RAS_COARSE_SHIFT)] & RAS_BLOCK_FLAG(RAS_COARSE_SHIFT));
}

DECLARE_TRACEPOINT(ras_event);

/* Not NULL while a restart may be waiting for ras_fixup_resume(). */
extern struct task_struct *ras_deferred_task;

enum ras_action ras_fixup_slow(struct pt_regs *regs, enum ras_event event);

/* Preemption is off. */
static __always_inline enum ras_action
__ras_fixup(struct mm_struct *mm, struct pt_regs *regs, enum ras_event event)
{
	const struct ras_table *table = READ_ONCE(mm->ras_table);

	if (unlikely(ras_arch_filter(regs) ||
		     (table && ras_table_filter(table, instruction_pointer(regs))) ||
		     (IS_ENABLED(CONFIG_RAS_FIXUP_DEBUG) && tracepoint_enabled(ras_event))))
		return ras_fixup_slow(regs, event);
	return RAS_ACTION_NONE;
}

/*
 * For events that come in any context, with preemption off. A kernel thread has
 * an active_mm too, which saves a test here; the slow path turns it away.
 */
static __always_inline void ras_fixup_current(enum ras_event event)
{
	struct task_struct *task = current;

	__ras_fixup(task->active_mm, task_pt_regs(task), event);
}

/* For events that come with the registers of user mode. */
static __always_inline enum ras_action ras_fixup_user(struct pt_regs *regs,
						      enum ras_event event)
{
	guard(preempt)();
	return __ras_fixup(current->mm, regs, event);
}

void __ras_fixup_resume(struct pt_regs *regs);

/*
 * Call on the way to user mode, before task work if there is any. Does what was
 * deferred. @regs may be NULL if the task is not going to user mode.
 */
static __always_inline void ras_fixup_resume(struct pt_regs *regs, bool task_work)
{
	if (unlikely(task_work || READ_ONCE(ras_deferred_task)))
		__ras_fixup_resume(regs);
}

static inline void ras_fixup_mm_init(struct mm_struct *mm)
{
	mm->ras_table = NULL;
}

int ras_fixup_mm_dup(struct mm_struct *mm, struct mm_struct *oldmm);
void ras_fixup_mm_exit(struct mm_struct *mm);
int proc_pid_ras(struct seq_file *m, struct pid_namespace *ns, struct pid *pid,
		 struct task_struct *task);

#else

static inline void ras_fixup_current(enum ras_event event) { }

static inline enum ras_action ras_fixup_user(struct pt_regs *regs, enum ras_event event)
{
	return RAS_ACTION_NONE;
}

static inline void ras_fixup_resume(struct pt_regs *regs, bool task_work) { }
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
	ras_fixup_current(RAS_EVENT_INTERRUPT);
}

/* The same for an NMI, which may come while a switch has cleared active_mm. */
#define ras_fixup_nmi()				\
	do {					\
		if (current->mm)		\
			ras_fixup_interrupt();	\
	} while (0)

/* Call when the current task has just been switched to. */
static __always_inline void ras_fixup_resched(void)
{
	ras_fixup_current(RAS_EVENT_RESCHED);
}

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

/* Call on a misaligned access from user mode. If true, send SIGBUS. */
static __always_inline bool ras_fixup_refuses_misaligned(struct pt_regs *regs)
{
	return ras_fixup_user(regs, RAS_EVENT_MISALIGNED) == RAS_ACTION_REFUSE;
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

#endif /* _LINUX_RAS_FIXUP_H */
