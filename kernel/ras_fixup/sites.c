// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's copy of a site table, which lets the hooks search it without
 * faulting.
 */
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "internal.h"

/* Between batches the task may yield, and a bad table is turned away early. */
#define SITES_PER_BATCH	1024U

static_assert(sizeof(struct ras_site) == sizeof(struct ras_site_copy));

/* Fills in @span, which takes the reference. @count is from 1 to RAS_MAX_SITES. */
int ras_sites_copy(const struct ras_site __user *table, u32 count, struct ras_entry *span)
{
	struct ras_sites *sites;
	size_t size = sizeof(*sites) + count * sizeof(*sites->site);
	int status = 0;

	/* kvmalloc() would round a large table up to a power of two. */
	sites = size > PAGE_SIZE ? __vmalloc(size, GFP_KERNEL_ACCOUNT) :
				   kmalloc(size, GFP_KERNEL_ACCOUNT);
	if (!sites)
		return -ENOMEM;
	atomic_set(&sites->users, 1);
	sites->count = count;
	ras_plan_search(&sites->plan, count, sizeof(*sites->site));

	for (u32 from = 0; from < count && status >= 0; from += SITES_PER_BATCH) {
		u32 batch = min(count - from, SITES_PER_BATCH);

		if (copy_from_user(&sites->site[from], &table[from], batch * sizeof(*table)))
			status = -RAS_EFAULT;
		else
			status = ras_core_resolve_sites(sites, from, from + batch,
							(unsigned long)table, TASK_SIZE);
		cond_resched();
	}
	if (status < 0) {
		kvfree(sites);
		return ras_errno(status);
	}
	span->start = sites->site[0].start;
	span->len = sites->site[count - 1].start + status - span->start;
	span->data = (unsigned long)sites;
	return 0;
}
