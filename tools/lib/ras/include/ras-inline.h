/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Empty, for build lines that still have -include ras-inline.h. Their programs are
 * exact, but get inline sequences only with the flags that pkg-config gives now.
 */
