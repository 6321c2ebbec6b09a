// SPDX-License-Identifier: GPL-2.0
/*
 * Storage for the ranges and site tables of an address space.
 *
 * Writers hold the mmap lock, and change a list with interrupts off. The hooks
 * read with preemption off on the only CPU, so none is under way while a writer
 * runs, and what has been taken out can be freed at once.
 */
#include <linux/irqflags.h>
#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/ptrace.h>
#include <linux/sched/mm.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "internal.h"

static_assert(!IS_ENABLED(CONFIG_SMP));

#define for_each_entry(it, list) \
	for (const struct ras_entry *it = (list)->entry; it < (list)->entry + (list)->count; it++)

static void flag_blocks(u8 *blocks, const struct ras_entry *entry, unsigned int shift)
{
	u32 count = ((entry->start + entry->len - 1) >> shift) - (entry->start >> shift) + 1;

	for (u32 i = 0; i < min(count, RAS_NR_BLOCKS); i++)
		blocks[ras_block(entry->start + (i << shift), shift)] |= RAS_BLOCK_FLAG(shift);
}

static noinline void flag_entry(u8 *blocks, const struct ras_entry *entry)
{
	flag_blocks(blocks, entry, RAS_FINE_SHIFT);
	flag_blocks(blocks, entry, RAS_COARSE_SHIFT);
}

static void put_sites(const struct ras_entry *span)
{
	if (atomic_dec_and_test(&ras_sites_of(span)->users))
		kvfree(ras_sites_of(span));
}

void ras_plan_search(struct ras_plan *plan, u32 count, u32 stride)
{
	u32 order = ilog2(count | 1);

	plan->jump = (count - BIT(order)) * stride;
	plan->step = (stride / 2) << order;
	plan->turns = order < RAS_CONSTANT_STEPS ? order : order - RAS_CONSTANT_STEPS;
}

static noinline void set_count(struct ras_list *list, u32 count)
{
	list->count = count;
	ras_plan_search(&list->plan, count, sizeof(*list->entry));
}

/* A copy of @list's entries, with room for @more. */
static struct ras_entry *copy_entries(const struct ras_list *list, u32 more)
{
	struct ras_entry *copy = kvmalloc((list->count + more) * sizeof(*copy), GFP_KERNEL_ACCOUNT);

	if (copy && list->count)
		memcpy(copy, list->entry, list->count * sizeof(*copy));
	return copy;
}

/* @index is the core's answer, which may be a refusal. */
static int insert(struct ras_space *table, struct ras_list *list, int index,
		  const struct ras_entry *entry)
{
	struct ras_entry *old = list->entry, *new;

	if (index < 0)
		return ras_errno(index);
	new = copy_entries(list, 1);
	if (!new)
		return -ENOMEM;
	memmove(&new[index + 1], &new[index], (list->count - index) * sizeof(*new));
	new[index] = *entry;
	flag_entry(table->blocks, entry);

	local_irq_disable();
	list->entry = new;
	set_count(list, list->count + 1);
	local_irq_enable();
	kvfree(old);
	return 0;
}

/* In place, as munmap() cannot fail for want of memory here. */
static int remove(struct ras_space *table, struct ras_list *list, int index)
{
	struct ras_entry gone;

	if (index < 0)
		return ras_errno(index);
	gone = list->entry[index];

	local_irq_disable();
	set_count(list, list->count - 1);
	memmove(&list->entry[index], &list->entry[index + 1], (list->count - index) * sizeof(gone));
	local_irq_enable();

	if (list == &table->spans)
		put_sites(&gone);
	return 0;
}

/* After a removal: keeps the filter tight, and makes it free again if nothing is left. */
static void tidy(struct mm_struct *mm)
{
	struct ras_space *table = mm->ras_space;
	u8 blocks[RAS_NR_BLOCKS] = {};

	if (!table->ranges.count && !table->spans.count) {
		ras_fixup_mm_exit(mm);
		return;
	}
	for_each_entry(range, &table->ranges)
		flag_entry(blocks, range);
	for_each_entry(span, &table->spans)
		flag_entry(blocks, span);
	/* Flags only go, so the hooks may see any mixture. */
	memcpy(table->blocks, blocks, sizeof(blocks));
}

static int edit(struct ras_space *table, u32 op, const struct ras_entry *entry)
{
	struct ras_list *ranges = &table->ranges, *spans = &table->spans;
	int index, err;

	switch (op) {
	case PR_RAS_INSTALL:
		index = ras_core_place_range(ranges, entry->start, entry->len);
		return insert(table, ranges, index, entry);
	case PR_RAS_PURGE:
		return remove(table, ranges, ras_core_find_range(ranges, entry->start, entry->len));
	case PR_RAS_PURGE_ALL:
		local_irq_disable();
		set_count(ranges, 0);
		local_irq_enable();
		return 0;
	case PR_RAS_ADD_SITES:
		index = ras_core_place_sites(spans, entry->start, entry->len, ras_sites_of(entry));
		err = insert(table, spans, index, entry);
		if (index >= 0 && !err)
			atomic_inc(&ras_sites_of(entry)->users);
		return err;
	default:
		return remove(table, spans, ras_core_find_sites(spans, entry->start));
	}
}

static int lock_and_edit(struct mm_struct *mm, u32 op, const struct ras_entry *entry)
{
	int err = -ENOMEM;

	if (mmap_write_lock_killable(mm))
		return -EINTR;
	/* An interrupt sees it zeroed. Pairs with the READ_ONCE() in the hooks. */
	smp_store_release(&mm->ras_space,
			  mm->ras_space ?: kzalloc(sizeof(struct ras_space), GFP_KERNEL_ACCOUNT));
	if (mm->ras_space) {
		err = edit(mm->ras_space, op, entry);
		if (err || (op != PR_RAS_INSTALL && op != PR_RAS_ADD_SITES))
			tidy(mm);
	}
	mmap_write_unlock(mm);
	return err;
}

/* The core has checked the arguments. */
int ras_table_edit(u32 op, u32 start, u32 len, u32 granule)
{
	struct ras_entry entry = { start, len, granule };
	int err;

	/* Reading a table may fault, so that comes before the lock. */
	if (IS_ENABLED(CONFIG_RAS_FIXUP_SITES) && op == PR_RAS_ADD_SITES) {
		err = ras_sites_copy((const struct ras_site __user *)start, len, &entry);
		if (err)
			return err;
	}
	err = lock_and_edit(current->mm, op, &entry);
	if (op == PR_RAS_ADD_SITES)
		put_sites(&entry);
	return err;
}

void __ras_fixup_unmap(struct mm_struct *mm, unsigned long start, unsigned long end)
{
	struct ras_space *table = mm->ras_space;
	struct ras_list *spans = &table->spans;
	u32 count = spans->count;

	while (!remove(table, spans, ras_core_find_unmapped(spans, start, end)))
		;
	if (spans->count != count)
		tidy(mm);
}

/* The mmap lock of @oldmm is held, so memory and table are copied as one. */
int ras_fixup_mm_dup(struct mm_struct *mm, struct mm_struct *oldmm)
{
	struct ras_space *table;

	if (!oldmm->ras_space)
		return 0;
	table = kmemdup(oldmm->ras_space, sizeof(*table), GFP_KERNEL_ACCOUNT);
	if (!table)
		return -ENOMEM;
	table->ranges.entry = copy_entries(&table->ranges, 0);
	table->spans.entry = copy_entries(&table->spans, 0);
	if (!table->spans.entry)
		set_count(&table->spans, 0);
	for_each_entry(span, &table->spans)
		atomic_inc(&ras_sites_of(span)->users);
	/* On an error too, as the caller then drops @mm. */
	mm->ras_space = table;
	return table->ranges.entry && table->spans.entry ? 0 : -ENOMEM;
}

void ras_fixup_mm_exit(struct mm_struct *mm)
{
	struct ras_space *table = mm->ras_space;

	if (!table)
		return;
	/* The hooks still look, for as long as this is some task's active_mm. */
	WRITE_ONCE(mm->ras_space, NULL);
	barrier();
	for_each_entry(span, &table->spans)
		put_sites(span);
	kvfree(table->spans.entry);
	kvfree(table->ranges.entry);
	kfree(table);
}

#ifdef CONFIG_PROC_FS
static void show(struct seq_file *m, const struct ras_space *table)
{
	for_each_entry(range, &table->ranges)
		seq_printf(m, "%08x-%08x %lu\n", range->start, range->start + range->len,
			   range->data);
	for_each_entry(span, &table->spans)
		seq_printf(m, "%08x-%08x sites=%u\n", span->start, span->start + span->len,
			   ras_sites_of(span)->count);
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
			show(m, mm->ras_space);
		mmap_read_unlock(mm);
	}
	mmput(mm);
	return err;
}
#endif
