// SPDX-License-Identifier: GPL-2.0
/*
 * Storage for the ranges of an address space.
 *
 * Writers hold the mmap lock, and replace the whole table. The hooks read with
 * preemption off on the only CPU, so none is under way while a writer runs and
 * the old table can be freed at once.
 */
#include <linux/mm.h>
#include <linux/ptrace.h>
#include <linux/sched/mm.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "internal.h"

static_assert(!IS_ENABLED(CONFIG_SMP));

u32 ras_host_table_count(const struct ras_table *table)
{
	return table ? table->count : 0;
}

u32 ras_host_table_start(const struct ras_table *table, u32 index)
{
	return table->ranges[index].start;
}

u32 ras_host_table_len(const struct ras_table *table, u32 index)
{
	return table->ranges[index].len;
}

u32 ras_host_table_granule(const struct ras_table *table, u32 index)
{
	return table->ranges[index].granule;
}

u32 ras_host_edit_lock(void)
{
	return !mmap_write_lock_killable(current->mm);
}

void ras_host_edit_unlock(void)
{
	mmap_write_unlock(current->mm);
}

const struct ras_table *ras_host_edit_table(void)
{
	return current->mm->ras_table;
}

u32 ras_host_edit_begin(struct ras_edit *edit)
{
	edit->draft = kzalloc_obj(*edit->draft, GFP_KERNEL_ACCOUNT);
	return !!edit->draft;
}

static void flag_blocks(struct ras_table *table, u32 start, u32 len, unsigned int shift)
{
	u32 count = ((start + len - 1) >> shift) - (start >> shift) + 1;

	for (u32 i = 0; i < min(count, RAS_NR_BLOCKS); i++)
		table->blocks[ras_block(start + (i << shift), shift)] |= RAS_BLOCK_FLAG(shift);
}

void ras_host_edit_push(struct ras_edit *edit, u32 start, u32 len, u32 granule)
{
	struct ras_table *table = edit->draft;

	if (WARN_ON_ONCE(table->count >= RAS_MAX_RANGES))
		return;
	table->ranges[table->count++] = (struct ras_range){ start, len, granule };
	flag_blocks(table, start, len, RAS_FINE_SHIFT);
	flag_blocks(table, start, len, RAS_COARSE_SHIFT);
}

void ras_host_edit_commit(struct ras_edit *edit)
{
	struct mm_struct *mm = current->mm;
	struct ras_table *old = mm->ras_table;

	/* An interrupt sees a whole table. Pairs with the READ_ONCE() in the hooks. */
	smp_store_release(&mm->ras_table, edit->draft);
	kfree(old);
}

/* The mmap lock of @oldmm is held, so memory and ranges are copied as one. */
int ras_fixup_mm_dup(struct mm_struct *mm, struct mm_struct *oldmm)
{
	if (!oldmm->ras_table)
		return 0;
	mm->ras_table = kmemdup(oldmm->ras_table, sizeof(*mm->ras_table), GFP_KERNEL_ACCOUNT);
	return mm->ras_table ? 0 : -ENOMEM;
}

void ras_fixup_mm_exit(struct mm_struct *mm)
{
	struct ras_table *table = mm->ras_table;

	/* The hooks still look, for as long as this is some task's active_mm. */
	WRITE_ONCE(mm->ras_table, NULL);
	kfree(table);
}

#ifdef CONFIG_PROC_FS
int proc_pid_ras(struct seq_file *m, struct pid_namespace *ns, struct pid *pid,
		 struct task_struct *task)
{
	struct mm_struct *mm = mm_access(task, PTRACE_MODE_READ_FSCREDS);
	int err;

	/* Kernel threads and zombies have an empty list. */
	if (IS_ERR(mm))
		return PTR_ERR(mm) == -ESRCH ? 0 : PTR_ERR(mm);

	err = mmap_read_lock_killable(mm);
	if (!err) {
		for (u32 i = 0; i < ras_host_table_count(mm->ras_table); i++) {
			const struct ras_range *range = &mm->ras_table->ranges[i];

			seq_printf(m, "%08x-%08x %u\n", range->start,
				   range->start + range->len, range->granule);
		}
		mmap_read_unlock(mm);
	}
	mmput(mm);
	return err;
}
#endif
