// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Ask the kernel what it offers, and register sites and ranges. */
#include <errno.h>

#include "exec.h"
#include "process.h"
#include "ras.h"
#include "setup.h"

/* Only where this copy is linked with ras-inline. */
extern const struct ras_note __ras_note __attribute__((__weak__, __visibility__("hidden")));

#define PROBED (1U << 31)

volatile int ras_mode = RAS_MODE_UNKNOWN;
#ifdef __arm__
volatile unsigned int ras_one_page_limit;
#endif

unsigned int ras_kernel_features(void)
{
	/* One word, so that no other CPU can see PROBED without the features. */
	static volatile unsigned int known;
	unsigned int features = known;

	if (!features) {
		long answer = ras_syscall(prctl, PR_RAS, PR_RAS_FEATURES);

		features = (answer < 0 ? 0 : answer) | PROBED;
		known = features;
	}
	return features & ~PROBED;
}

/* A stock kernel says EINVAL, which would put the blame on the table or the range. */
static int add_sites(const void *first, const void *end)
{
	const struct ras_site *start = first, *stop = end;
	unsigned int needed = PR_RAS_FEATURE_SITES;

	for (const struct ras_site *site = start; site < stop; site++) {
		if (site->len & RAS_SITE_TWO_STORES) {
			needed |= PR_RAS_FEATURE_TWO_STORES;
			break;
		}
	}
	if (needed & ~ras_kernel_features())
		return -EOPNOTSUPP;
	return ras_syscall(prctl, PR_RAS, PR_RAS_ADD_SITES, start, stop - start);
}

static int range_call(int op, const struct ras_range *range, uint32_t granule)
{
	uintptr_t start = ((uintptr_t)range + range->offset) & ~1UL;

	if (!(ras_kernel_features() & PR_RAS_FEATURE_RANGES))
		return -EOPNOTSUPP;
	return ras_syscall(prctl, PR_RAS, op, start, range->len, granule);
}

static bool came_with_exec(void)
{
	return &__ras_note && ras_came_with_exec(ras_sites_start);
}

/* Threads and signal handlers may race through here: adding a table again succeeds. */
void ras_set_up(void)
{
	if (ras_mode != RAS_MODE_UNKNOWN)
		return;
	if (came_with_exec() || !add_sites(ras_sites_start, ras_sites_stop))
		ras_mode = RAS_MODE_SITES;
	else if (ras_mode == RAS_MODE_UNKNOWN)
		ras_mode = RAS_MODE_FALLBACK;
#ifdef __arm__
	if (ras_mode == RAS_MODE_SITES)
		ras_one_page_limit = (4096U - 4) * (1U << 20) - 1;
#endif
}

/*
 * This comes before the program can forbid prctl(). But a filter that is there
 * already may kill for it, and a program that exec has set up may never need us.
 */
static __attribute__((__constructor__(101))) void set_up_early(void)
{
	if (!ras_table_from_exec(AT_RAS_PROGRAM) || came_with_exec() || !ras_may_be_filtered())
		ras_set_up();
}

int ras_register_table(const void *start, const void *stop) __attribute__((__alias__("add_sites")));

int ras_register(const struct ras_range *range)
{
	return range_call(PR_RAS_INSTALL, range, range->granule);
}

int ras_unregister(const struct ras_range *range)
{
	return range_call(PR_RAS_PURGE, range, 0);
}
