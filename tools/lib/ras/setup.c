// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Ask the kernel what it offers, and register ranges. */
#include <errno.h>

#include "internal.h"

#define PROBED (1U << 31)

volatile int ras_sequences_on;

/* One word, so that no other CPU can see PROBED without the features. */
static volatile unsigned int kernel_features;

static unsigned int query_features(void)
{
	long features = ras_syscall(prctl, PR_RAS, PR_RAS_FEATURES);

	return features < 0 ? 0 : features;
}

static int range_call(int op, const struct ras_range *range, uint32_t granule)
{
	uintptr_t start = ((uintptr_t)range + range->offset) & ~1UL;

	return ras_syscall(prctl, PR_RAS, op, start, range->len, granule);
}

/*
 * Threads and signal handlers may race through here. The kernel lets one of
 * them install the range, and only that one turns the sequences on: to the
 * others, EEXIST could as well mean some foreign range over our code.
 */
unsigned int ras_kernel_features(void)
{
	unsigned int features = kernel_features;

	if (features & PROBED)
		return features & ~PROBED;

	features = query_features();
	if ((features & PR_RAS_FEATURE_RANGES) &&
	    !range_call(PR_RAS_INSTALL, &ras_library_range, ras_library_range.granule)) {
		arch_enable_sequences();
		ras_sequences_on = 1;
	}
	kernel_features = features | PROBED;
	return features;
}

/* Take the slot before the program can fill the table or forbid prctl(). */
static void __attribute__((__constructor__)) register_at_start(void)
{
	ras_kernel_features();
}

unsigned int ras_features(void)
{
	ras_kernel_features();
	return (ras_sequences_on ? RAS_HAS_SEQUENCES : 0) |
	       (ras_cas64_is_lock_free() ? RAS_HAS_LOCK_FREE_64 : 0);
}

int ras_register(const struct ras_range *range)
{
	/* A stock kernel says EINVAL, which would put the blame on the range. */
	if (!(ras_kernel_features() & PR_RAS_FEATURE_RANGES))
		return -EOPNOTSUPP;
	return range_call(PR_RAS_INSTALL, range, range->granule);
}

int ras_unregister(const struct ras_range *range)
{
	if (!(ras_kernel_features() & PR_RAS_FEATURE_RANGES))
		return -EOPNOTSUPP;
	return range_call(PR_RAS_PURGE, range, 0);
}
