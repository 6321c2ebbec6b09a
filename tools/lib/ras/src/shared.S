/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* struct ras_shared. It is in assembly because C cannot make a symbol unique. */
#include <features.h>

#include "shared.h"

	.data
	.balign 4
	.globl __ras_shared_v1
/* Unique even between plug-ins that cannot see each other, but never unloaded. */
#if defined(RAS_SHARED_LIBRARY) && defined(__GLIBC__) && !defined(__UCLIBC__)
	.type __ras_shared_v1, %gnu_unique_object
#else
	.type __ras_shared_v1, %object
#endif
__ras_shared_v1:
#ifdef RAS_AS_LIBATOMIC
	.long 1
#else
	.long 0
#endif
	.skip 2 * 4 * RAS_LOCKS
	.size __ras_shared_v1, . - __ras_shared_v1

	.section .note.GNU-stack, "", %progbits
