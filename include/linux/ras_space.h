/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The restartable sequences that an address space has registered, and the calls
 * by which the mm code keeps them in step with it.
 */
#ifndef _LINUX_RAS_SPACE_H
#define _LINUX_RAS_SPACE_H

#include <linux/mm_types.h>
#include <linux/mutex_types.h>
#include <linux/ras_core.h>

struct pid;
struct pid_namespace;
struct seq_file;

/* The filter divides addresses into blocks of two sizes, and hashes each block. */
#define RAS_FINE_SHIFT		7
#define RAS_COARSE_SHIFT	15
#define RAS_NR_BLOCKS		256U

/**
 * struct ras_space - what mm->ras_space points to, once anything has been registered
 * @fine: for each ras_block() of that size, how many of the @lists' spans touch it
 * @coarse: the same for the other size
 * @lists: change them with the mmap lock held; read them with that, or with interrupts off
 * @copy_lock: held while a table is read in, so that only one is in the making
 * @bytes: the memory of the tables in force
 * @from_exec: the values of AT_RAS_PROGRAM and AT_RAS_INTERPRETER
 */
struct ras_space {
	u8 fine[RAS_NR_BLOCKS];
	u8 coarse[RAS_NR_BLOCKS];
	struct ras_lists lists;
	struct mutex copy_lock;
	size_t bytes;
	u32 from_exec[2];
};

static __always_inline unsigned int ras_block(unsigned long address, unsigned int shift)
{
	return (address >> shift) % RAS_NR_BLOCKS;
}

/* If false, nothing that is registered lies at @pc. @space may be NULL. */
static __always_inline bool ras_space_filter(const struct ras_space *space, unsigned long pc)
{
	return unlikely(space) && space->fine[ras_block(pc, RAS_FINE_SHIFT)] &&
	       space->coarse[ras_block(pc, RAS_COARSE_SHIFT)];
}

#ifdef CONFIG_RAS_FIXUP_SEQUENCES

int __ras_fixup_mm_dup(struct mm_struct *mm, struct mm_struct *oldmm);
void __ras_fixup_unmap(struct mm_struct *mm, unsigned long start, unsigned long end);
void ras_fixup_mm_exit(struct mm_struct *mm);
int proc_pid_ras(struct seq_file *m, struct pid_namespace *ns, struct pid *pid,
		 struct task_struct *task);

static inline void ras_fixup_mm_init(struct mm_struct *mm)
{
	mm->ras_space = NULL;
}

/* After an error, the caller must drop @mm. */
static inline int ras_fixup_mm_dup(struct mm_struct *mm, struct mm_struct *oldmm)
{
	return oldmm->ras_space ? __ras_fixup_mm_dup(mm, oldmm) : 0;
}

/* Call with the mmap lock held for writing. Sites go with their code. */
static inline void ras_fixup_unmap(struct mm_struct *mm, unsigned long start, unsigned long end)
{
	if (unlikely(mm->ras_space))
		__ras_fixup_unmap(mm, start, end);
}

/* Whether @mm has a range or a table. */
static inline bool ras_fixup_mm_has_sequences(struct mm_struct *mm)
{
	const struct ras_space *space = READ_ONCE(mm->ras_space);

	return space && (READ_ONCE(space->lists.ranges.count) || READ_ONCE(space->lists.tables));
}

#else

static inline void ras_fixup_mm_init(struct mm_struct *mm) { }
static inline int ras_fixup_mm_dup(struct mm_struct *mm, struct mm_struct *oldmm) { return 0; }
static inline void ras_fixup_mm_exit(struct mm_struct *mm) { }
static inline void ras_fixup_unmap(struct mm_struct *mm, unsigned long start, unsigned long end) { }
static inline bool ras_fixup_mm_has_sequences(struct mm_struct *mm) { return false; }

#endif /* CONFIG_RAS_FIXUP_SEQUENCES */

#endif /* _LINUX_RAS_SPACE_H */
