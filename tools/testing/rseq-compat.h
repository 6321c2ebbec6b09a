/* SPDX-License-Identifier: GPL-2.0 */
/* What the kernel's rseq selftests need on our boards. */

/* They use ARMv7's barrier, which one CPU can do without. */
#if defined(__arm__) && __ARM_ARCH < 7
__asm__(".macro dmb\n.endm");
#endif

/*
 * rseq-mips.h takes this for a sign of big-endian, but glibc always defines it.
 * The descriptors would be swapped, and no kernel would abort a section.
 */
#ifdef __MIPSEL__
#include <endian.h>
#undef __BIG_ENDIAN
#endif
