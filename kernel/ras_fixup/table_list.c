// SPDX-License-Identifier: GPL-2.0
/*
 * The site tables of an address space.
 *
 * Writers hold the mmap lock. The hooks read with interrupts off on the only CPU,
 * so none is under way while a writer runs. A writer therefore makes each change
 * visible with one store, and may free at once what it has taken out.
 *
 * Removing a table only empties its slot, as munmap() can neither fail nor spare
 * the time. Adding one makes a new list, which leaves the empty slots out.
 */
#include <linux/mm.h>
#include <linux/slab.h>

#include "internal.h"

#define SLOTS_PER_BATCH	512

static struct ras_table_list *new_list(u32 slots)
{
	struct ras_table_list *list;

	list = kvmalloc(struct_size(list, slot, slots), GFP_KERNEL_ACCOUNT);
	if (list)
		*list = (struct ras_table_list){};
	return list;
}

/* @list may be NULL. */
static void replace_list(struct ras_space *space, struct ras_table_list *list)
{
	struct ras_table_list *old = space->lists.tables;

	/* A hook that finds the pointer finds the list filled in. */
	smp_store_release(&space->lists.tables, list);
	barrier();
	kvfree(old);
}

static void take_in_anchor(struct ras_table_list *list, const struct ras_slot *slot)
{
	if (slot->table->anchor)
		list->reach = max(list->reach, abs_diff(slot->table->anchor, slot->span.start));
}

static void append(struct ras_table_list *list, const struct ras_slot *slot)
{
	if (!slot->table)
		return;
	list->slot[list->slots++] = *slot;
	list->tables++;
	list->sites += slot->table->count;
	take_in_anchor(list, slot);
	if (!(list->slots % SLOTS_PER_BATCH))
		cond_resched();
}

static int insert(struct mm_struct *mm, u32 index, const struct ras_slot *slot)
{
	static const struct ras_table_list none;
	struct ras_space *space = mm->ras_space;
	const struct ras_table_list *old = space->lists.tables ?: &none;
	struct ras_table_list *list = new_list(old->tables + 1);

	if (!list)
		return -ENOMEM;
	for (u32 i = 0; i < index; i++)
		append(list, &old->slot[i]);
	append(list, slot);
	for (u32 i = index; i < old->slots; i++)
		append(list, &old->slot[i]);
	ras_space_count(space, &slot->span, 1);
	ras_space_account(mm, ras_table_size(slot->table->count));
	replace_list(space, list);
	return 0;
}

/* The list goes with its last table. */
static void remove(struct mm_struct *mm, u32 index)
{
	struct ras_space *space = mm->ras_space;
	struct ras_table_list *list = space->lists.tables;
	struct ras_slot *slot = &list->slot[index];
	struct ras_table *table = slot->table;

	WRITE_ONCE(slot->table, NULL);
	barrier();
	ras_space_count(space, &slot->span, -1);
	ras_space_account(mm, -ras_table_size(table->count));
	list->sites -= table->count;
	if (!--list->tables)
		replace_list(space, NULL);
	ras_table_free(table);
	cond_resched();
}

static void renew_twin(struct ras_table_list *list, const struct ras_slot *slot)
{
	struct ras_slot *twin = &list->slot[ras_core_find_table(list, slot->span.start)];

	ras_table_renew(twin->table, slot->table->anchor);
	take_in_anchor(list, twin);
}

/* Takes the table out of @slot, unless there is an error or the list has its twin. */
static int put_in_force(struct mm_struct *mm, struct ras_slot *slot)
{
	struct ras_table_list *list = mm->ras_space->lists.tables;
	int index = ras_core_place_table(list, slot);
	int err;

	if (index == -RAS_EALREADY)
		renew_twin(list, slot);
	if (index < 0)
		return ras_errno(index);
	err = insert(mm, index, slot);
	if (!err)
		slot->table = NULL;
	return err;
}

/* Puts in force or frees the table in @slot, whose @records are mapped. */
int ras_tables_insert(struct mm_struct *mm, struct ras_slot *slot, u32 records)
{
	int err = mmap_write_lock_killable(mm);

	if (!err) {
		ras_table_anchor(mm, slot, records);
		err = put_in_force(mm, slot);
		mmap_write_unlock(mm);
	}
	if (slot->table)
		ras_table_free(slot->table);
	slot->table = NULL;
	return err;
}

static int add(struct mm_struct *mm, u32 address, u32 count)
{
	const struct ras_records records = { .address = address, .count = count };
	struct ras_slot slot = {};

	/* Reading may fault, so it comes before the lock. */
	return ras_table_read(&slot, &records) ?: ras_tables_insert(mm, &slot, address);
}

/* The core has accepted the arguments. */
int ras_tables_add(u32 records, u32 count)
{
	struct mm_struct *mm = current->mm;
	struct ras_space *space = ras_space_get(mm);
	const size_t size = ras_table_size(count);
	int err = -ENOMEM;

	if (!space)
		return -ENOMEM;
	if (mutex_lock_killable(&space->copy_lock))
		return -EINTR;
	if (ras_space_has_room(mm, size)) {
		/* The OOM killer must see the copy while it is being made too. */
		add_mm_counter(mm, MM_ANONPAGES, PFN_UP(size));
		err = add(mm, records, count);
		add_mm_counter(mm, MM_ANONPAGES, -PFN_UP(size));
	}
	mutex_unlock(&space->copy_lock);
	return err;
}

int ras_tables_drop(u32 address)
{
	struct mm_struct *mm = current->mm;
	int index;

	if (mmap_write_lock_killable(mm))
		return -EINTR;
	index = ras_core_find_table(mm->ras_space ? mm->ras_space->lists.tables : NULL, address);
	if (index >= 0)
		remove(mm, index);
	mmap_write_unlock(mm);
	return index < 0 ? ras_errno(index) : 0;
}

void __ras_fixup_unmap(struct mm_struct *mm, unsigned long start, unsigned long end)
{
	struct ras_lists *lists = &mm->ras_space->lists;
	struct ras_loss loss = {};

	for (; ras_core_next_loss(lists->tables, start, end - start, &loss); loss.slot++) {
		if (loss.whole)
			remove(mm, loss.slot);
		else
			ras_table_lose(lists->tables->slot[loss.slot].table, &loss);
	}
}

/* After an error, @mm has some of the tables. */
int ras_tables_dup(struct mm_struct *mm, const struct ras_table_list *old)
{
	struct ras_table_list *list = new_list(old->tables);

	if (!list)
		return -ENOMEM;
	mm->ras_space->lists.tables = list;
	for (u32 i = 0; i < old->slots; i++) {
		struct ras_slot slot = old->slot[i];

		if (!slot.table)
			continue;
		slot.table = ras_table_clone(slot.table);
		if (!slot.table)
			return -ENOMEM;
		append(list, &slot);
	}
	return 0;
}

void ras_tables_exit(struct mm_struct *mm)
{
	struct ras_space *space = mm->ras_space;
	struct ras_table_list *list = xchg(&space->lists.tables, NULL);

	for (u32 i = 0; list && i < list->slots; i++) {
		if (list->slot[i].table)
			ras_table_free(list->slot[i].table);
		cond_resched();
	}
	kvfree(list);
	ras_space_account(mm, -space->bytes);
}
