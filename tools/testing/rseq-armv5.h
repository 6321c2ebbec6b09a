/* SPDX-License-Identifier: GPL-2.0 */
/* The rseq selftests use ARMv7's barrier, which one CPU does not need. */
#if defined(__arm__) && __ARM_ARCH < 7
__asm__(".macro dmb\n.endm");
#endif
