// SPDX-License-Identifier: GPL-2.0
/*
 * prctl(PR_RAS): once the core has accepted a call, hand it to its owner.
 */
#include <linux/sched.h>
#include <asm/ras_ucas.h>

#include "internal.h"

static_assert(BITS_PER_LONG == 32);

int ras_errno(int status)
{
	static const u8 errnos[] = {
		[RAS_EINVAL]		= EINVAL,
		[RAS_EEXIST]		= EEXIST,
		[RAS_ESRCH]		= ESRCH,
		[RAS_EOPNOTSUPP]	= EOPNOTSUPP,
		[RAS_EFAULT]		= EFAULT,
		[RAS_EINTR]		= EINTR,
		[RAS_E2BIG]		= E2BIG,
		[RAS_EPERM]		= EPERM,
		[RAS_ENXIO]		= ENXIO,
		[RAS_EALREADY]		= 0,
	};

	return status < 0 ? -errnos[-status] : status;
}

/* What can fail comes first, so that an error changes nothing. */
static int enable(u32 features)
{
	int err = 0;

	if (IS_ENABLED(CONFIG_RAS_FIXUP_THREAD_POINTER) &&
	    (features & PR_RAS_FEATURE_THREAD_POINTER))
		err = ras_thread_pointer_enable();
	if (IS_ENABLED(CONFIG_RAS_FIXUP_K1_SC) && (features & PR_RAS_FEATURE_K1_SC) && !err)
		ras_k1_sc_enable();
	return err;
}

int ras_fixup_prctl(unsigned long op, unsigned long start, unsigned long len,
		    unsigned long granule)
{
	int status = ras_core_check_call(op, start, len, granule, TASK_SIZE);

	if (status < 0)
		return ras_errno(status);
	if (op == PR_RAS_FEATURES)
		return ras_core_features(ras_arch_has_cas(sizeof(u32)),
					 ras_arch_has_cas(sizeof(u64)), ras_may_gate());
	if (op == PR_RAS_ENABLE)
		return enable(start);
	if (IS_ENABLED(CONFIG_RAS_FIXUP_SEQUENCES) && op != PR_RAS_UCAS)
		return ras_table_edit(op, start, len, granule);
	return ras_ucas_prctl((struct ras_ucas __user *)start);
}
