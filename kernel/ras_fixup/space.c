// SPDX-License-Identifier: GPL-2.0
/*
 * What an address space needs for its ranges and tables alike: the counts behind
 * the inline filter, and the account of their memory.
 */
#include <linux/mm.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "internal.h"

static_assert(!IS_ENABLED(CONFIG_SMP));

/* Makes it on first use. It stays for as long as @mm does, so the filter needs no lock. */
struct ras_space *ras_space_get(struct mm_struct *mm)
{
	struct ras_space *space = READ_ONCE(mm->ras_space);

	if (space)
		return space;
	space = kzalloc(sizeof(*space), GFP_KERNEL_ACCOUNT);
	if (!space)
		return NULL;
	mutex_init(&space->copy_lock);
	if (cmpxchg(&mm->ras_space, NULL, space))
		kfree(space);
	return mm->ras_space;
}

static void count_blocks(u8 *counts, unsigned int shift, const struct ras_span *span, int delta)
{
	u32 blocks = ((span->start + span->len - 1) >> shift) - (span->start >> shift) + 1;

	for (u32 i = 0; i < min(blocks, RAS_NR_BLOCKS); i++) {
		u8 *count = &counts[ras_block(span->start + (i << shift), shift)];

		/* A count that has reached the top stays there, which costs only look-ups. */
		if (*count != U8_MAX)
			WRITE_ONCE(*count, *count + delta);
	}
}

/* Call with 1 before the hooks can find @span, and with -1 once they no longer can. */
void ras_space_count(struct ras_space *space, const struct ras_span *span, int delta)
{
	count_blocks(space->fine, RAS_FINE_SHIFT, span, delta);
	count_blocks(space->coarse, RAS_COARSE_SHIFT, span, delta);
}

static long pages_for(const struct ras_space *space, long bytes)
{
	return PFN_UP(space->bytes + bytes) - PFN_UP(space->bytes);
}

/*
 * Tables count as mapped and resident memory, so that RLIMIT_AS and the OOM killer
 * see them without a memory cgroup too. Call with the mmap lock held for writing.
 */
void ras_space_account(struct mm_struct *mm, long bytes)
{
	long pages = pages_for(mm->ras_space, bytes);

	mm->ras_space->bytes += bytes;
	vm_stat_account(mm, 0, pages);
	add_mm_counter(mm, MM_ANONPAGES, pages);
}

/* Whether the caller's RLIMIT_AS leaves room for that much more. */
bool ras_space_has_room(struct mm_struct *mm, size_t bytes)
{
	return READ_ONCE(mm->total_vm) + pages_for(mm->ras_space, bytes) <=
	       rlimit(RLIMIT_AS) >> PAGE_SHIFT;
}

void ras_host_cond_resched(void)
{
	cond_resched();
}
