// SPDX-License-Identifier: GPL-2.0
/*
 * The core is the same on every architecture, and error numbers are not.
 */
#include "internal.h"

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
