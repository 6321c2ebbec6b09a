/* SPDX-License-Identifier: GPL-2.0 */
/* All that <linux/ras_core.h> needs, for bindgen, where there is no configured kernel. */
#ifndef _LINUX_TYPES_H
#define _LINUX_TYPES_H

#define bool		_Bool
#define __s32		int
#define __u32		unsigned int
#define u32		unsigned int
#define u64		unsigned long long
#define __aligned_u64	unsigned long long

#endif /* _LINUX_TYPES_H */
