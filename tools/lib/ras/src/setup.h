/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef RAS_SETUP_H
#define RAS_SETUP_H

/* What every function looks at first. The values are distances in patterns.inc. */
#ifdef __arm__
#define RAS_MODE_FALLBACK	(-28)
#define RAS_MODE_UNKNOWN	(-24)
#define RAS_MODE_SITES		0
#else
#define RAS_MODE_FALLBACK	(-4)
#define RAS_MODE_UNKNOWN	0
#define RAS_MODE_SITES		1
#endif

#ifndef __ASSEMBLER__
#include "../../../../include/uapi/linux/ras_fixup.h"

#pragma GCC visibility push(hidden)
extern volatile int ras_mode;
/*
 * On ARM, an address that is rotated right by 12 bits is below this if the sites are
 * registered and the eight bytes there are in one page.
 */
extern volatile unsigned int ras_one_page_limit;

/* Afterwards ras_mode is known. */
void ras_set_up(void);
/* PR_RAS_FEATURES, or 0 on a stock kernel. */
unsigned int ras_kernel_features(void);
#pragma GCC visibility pop
#endif

#endif /* RAS_SETUP_H */
