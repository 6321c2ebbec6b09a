// SPDX-License-Identifier: GPL-2.0
/*
 * Changing the ranges of an address space.
 */
#include <linux/irqflags.h>
#include <linux/mm.h>

#include "internal.h"

static void count_all(struct ras_space *space, const struct ras_ranges *ranges, int delta)
{
	for (u32 i = 0; i < ranges->count; i++)
		ras_space_count(space, &ranges->range[i].span, delta);
}

/* The core edits a copy, as a hook may read the ranges at any moment. */
static int edit(struct ras_space *space, const struct ras_call *call)
{
	struct ras_ranges other = space->lists.ranges;
	int status = ras_core_edit_ranges(&other, call);

	if (status)
		return ras_errno(status);
	count_all(space, &other, 1);
	scoped_guard(irqsave)
		swap(space->lists.ranges, other);
	count_all(space, &other, -1);
	return 0;
}

int ras_ranges_edit(const struct ras_call *call)
{
	struct mm_struct *mm = current->mm;
	struct ras_space *space = ras_space_get(mm);
	int err;

	if (!space)
		return -ENOMEM;
	if (mmap_write_lock_killable(mm))
		return -EINTR;
	err = edit(space, call);
	mmap_write_unlock(mm);
	return err;
}
