// SPDX-License-Identifier: GPL-2.0
/*
 * An address space's sequences at fork() and exit, and in /proc/<pid>/ras.
 */
#include <linux/mm.h>
#include <linux/ptrace.h>
#include <linux/sched/mm.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "internal.h"

/* The mmap lock of @oldmm is held, so memory and sequences are copied as one. */
int __ras_fixup_mm_dup(struct mm_struct *mm, struct mm_struct *oldmm)
{
	const struct ras_space *old = oldmm->ras_space;
	struct ras_space *space = ras_space_get(mm);

	if (!space)
		return -ENOMEM;
	memcpy(space->fine, old->fine, sizeof(old->fine));
	memcpy(space->coarse, old->coarse, sizeof(old->coarse));
	space->lists.ranges = old->lists.ranges;

	/* The new mm inherits its size, tables included, but not its resident pages. */
	space->bytes = old->bytes;
	add_mm_counter(mm, MM_ANONPAGES, PFN_UP(space->bytes));
	if (old->lists.tables)
		return ras_tables_dup(mm, old->lists.tables);

	return 0;
}

void ras_fixup_mm_exit(struct mm_struct *mm)
{
	if (!mm->ras_space)
		return;
	ras_tables_exit(mm);
	/* The hooks still look, for as long as this is some task's active_mm. */
	kfree(xchg(&mm->ras_space, NULL));
}

#ifdef CONFIG_PROC_FS
static void show_span(struct seq_file *m, const struct ras_span *span, const char *label, u32 value)
{
	seq_printf(m, "%08x-%08x %s%u\n", span->start, span->start + span->len, label, value);
}

static void show(struct seq_file *m, const struct ras_lists *lists)
{
	for (u32 i = 0; i < lists->ranges.count; i++)
		show_span(m, &lists->ranges.range[i].span, "", lists->ranges.range[i].granule);

	for (u32 i = 0; lists->tables && i < lists->tables->slots; i++) {
		const struct ras_slot *slot = &lists->tables->slot[i];

		if (slot->table)
			show_span(m, &slot->span, "sites=", slot->table->count);
		cond_resched();
	}
}

int proc_pid_ras(struct seq_file *m, struct pid_namespace *ns, struct pid *pid,
		 struct task_struct *task)
{
	struct mm_struct *mm = mm_access(task, PTRACE_MODE_READ_FSCREDS);
	int err;

	/* Kernel threads and zombies have an empty list. */
	if (IS_ERR_OR_NULL(mm))
		return PTR_ERR(mm) == -ESRCH ? 0 : PTR_ERR(mm);

	err = mmap_read_lock_killable(mm);
	if (!err) {
		if (mm->ras_space)
			show(m, &mm->ras_space->lists);
		mmap_read_unlock(mm);
	}
	mmput(mm);
	return err;
}
#endif
