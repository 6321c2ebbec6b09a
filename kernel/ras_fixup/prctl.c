// SPDX-License-Identifier: GPL-2.0
/*
 * prctl(PR_RAS), which the core parses and carries out.
 */
#include <linux/sched.h>

#include "internal.h"

static_assert(BITS_PER_LONG == 32);

int ras_errno(int status)
{
	static const u8 errnos[] = {
		[RAS_EINVAL]		= EINVAL,
		[RAS_EEXIST]		= EEXIST,
		[RAS_ESRCH]		= ESRCH,
		[RAS_EOPNOTSUPP]	= EOPNOTSUPP,
		[RAS_ENOMEM]		= ENOMEM,
		[RAS_EFAULT]		= EFAULT,
		[RAS_EINTR]		= EINTR,
	};

	return status < 0 ? -errnos[-status] : status;
}

int ras_fixup_prctl(unsigned long op, unsigned long start, unsigned long len,
		    unsigned long granule)
{
	struct ras_edit edit = {};

	return ras_errno(ras_core_prctl(&edit, op, start, len, granule, TASK_SIZE));
}
