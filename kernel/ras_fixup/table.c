// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's copy of one site table, which the hooks can search without
 * faulting.
 */
#include <linux/bitmap.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/refcount.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "internal.h"

/* Between batches the task may yield, and a bad table is turned away early. */
#define SITES_PER_BATCH	1024U
#define GFP_TABLE	(GFP_KERNEL_ACCOUNT | __GFP_NOWARN)

static_assert(sizeof(struct ras_site) == sizeof(struct ras_site_copy));

/* The part that fork() shares. */
struct ras_sites {
	refcount_t users;
	struct ras_site_copy site[];
};

static struct ras_sites *sites_of(const struct ras_table *table)
{
	return container_of(table->site, struct ras_sites, site[0]);
}

static size_t shared_size(u32 count)
{
	return struct_size_t(struct ras_sites, site, count);
}

static size_t own_size(u32 count)
{
	return struct_size_t(struct ras_table, mapped, BITS_TO_U32(count));
}

/* kvmalloc() would round a large table up to a power of two. */
static void *allocate(size_t size)
{
	return size > PAGE_SIZE ? __vmalloc(size, GFP_TABLE) : kmalloc(size, GFP_TABLE);
}

static size_t allocated(size_t size)
{
	return size > PAGE_SIZE ? PAGE_ALIGN(size) : kmalloc_size_roundup(size);
}

/* The memory that a table of @count sites takes, with its place in the list. */
size_t ras_table_size(u32 count)
{
	return allocated(shared_size(count)) + allocated(own_size(count)) + sizeof(struct ras_slot);
}

static int read_file(void *to, struct file *file, loff_t offset, size_t size)
{
	ssize_t done = kernel_read(file, to, size, &offset);

	return done < 0 ? done : done == size ? 0 : -EIO;
}

static int read_records(void *to, const struct ras_records *records, u32 skip, size_t size)
{
	if (records->file)
		return read_file(to, records->file, (loff_t)records->file_offset + skip, size);
	return copy_from_user(to, (void __user *)records->address + skip, size) ? -EFAULT : 0;
}

static int read_sites(struct ras_site_copy *site, const struct ras_records *records,
		      struct ras_span *span)
{
	for (u32 from = 0; from < records->count; from += SITES_PER_BATCH) {
		u32 batch = min(records->count - from, SITES_PER_BATCH);
		u32 skip = from * sizeof(*site);
		int status = read_records(&site[from], records, skip, batch * sizeof(*site));

		if (status)
			return status;
		status = ras_core_resolve_sites(&site[from], batch, records->address + skip,
						TASK_SIZE, span);
		if (status)
			return ras_errno(status);
		cond_resched();
	}
	return 0;
}

/* Fills in the empty @slot. */
int ras_table_read(struct ras_slot *slot, const struct ras_records *records)
{
	const u32 count = records->count;
	struct ras_sites *sites = allocate(shared_size(count));
	struct ras_table *table = allocate(own_size(count));
	int err = sites && table ? read_sites(sites->site, records, &slot->span) : -ENOMEM;

	if (err) {
		kvfree(sites);
		kvfree(table);
		return err;
	}
	refcount_set(&sites->users, 1);
	*table = (struct ras_table){ .site = sites->site, .count = count };
	table->mapped[BIT_WORD(count - 1)] = 0;
	ras_table_renew(table, 0);
	slot->table = table;
	return 0;
}

/* For a table that was read from a file, which has since been mapped this much higher. */
void ras_table_move(struct ras_slot *slot, u32 distance)
{
	struct ras_site_copy *site = slot->table->site, *end = site + slot->table->count;

	slot->span.start += distance;
	while (distance && site < end) {
		const struct ras_site_copy *pause = site + min_t(u32, end - site, SITES_PER_BATCH);

		for (; site < pause; site++)
			site->start += distance;
		cond_resched();
	}
}

/**
 * ras_table_anchor() - tie an object's table to the object's data
 * @mm: its mmap lock is held
 * @slot: a table that has just been read
 * @records: where from
 *
 * An executable or shared object has its records, its code and then its data in
 * one file. The anchor is the end of that data, as its start may yet be made
 * read-only and then pass for text. Any other table gets no anchor.
 */
void ras_table_anchor(struct mm_struct *mm, struct ras_slot *slot, u32 records)
{
	const unsigned long end = slot->span.start + slot->span.len;
	struct vm_area_struct *code = vma_lookup(mm, slot->span.start);
	struct vm_area_struct *vma = vma_lookup(mm, records);

	if (!code || !vma || !code->vm_file || vma->vm_file != code->vm_file)
		return;
	for (vma = find_vma(mm, end); vma; vma = find_vma(mm, vma->vm_end)) {
		bool is_objects = vma->vm_file == code->vm_file;

		if (!is_objects && slot->table->anchor)
			break;
		if (is_objects && vma->vm_start >= end &&
		    (vma->vm_flags & (VM_WRITE | VM_SHARED)) == VM_WRITE)
			slot->table->anchor = vma->vm_end - 1;
	}
}

/* Puts every site in force. Without a new @anchor, the table keeps any that it has. */
void ras_table_renew(struct ras_table *table, u32 anchor)
{
	bitmap_set((unsigned long *)table->mapped, 0, table->count);
	WRITE_ONCE(table->anchor, anchor ?: table->anchor);
	cond_resched();
}

void ras_table_lose(struct ras_table *table, const struct ras_loss *loss)
{
	bitmap_clear((unsigned long *)table->mapped, loss->first_site, loss->sites);
	if (loss->anchor)
		WRITE_ONCE(table->anchor, 0);
}

struct ras_table *ras_table_clone(const struct ras_table *table)
{
	struct ras_table *clone = allocate(own_size(table->count));

	if (clone) {
		memcpy(clone, table, own_size(table->count));
		refcount_inc(&sites_of(table)->users);
	}
	return clone;
}

void ras_table_free(struct ras_table *table)
{
	if (refcount_dec_and_test(&sites_of(table)->users))
		kvfree(sites_of(table));
	kvfree(table);
}
