/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Before it counts a reference, libstdc++ asks whether the process has one thread.
 * Inline, the question costs more than the atomic operation that it might save.
 */
#if defined(RAS_INLINE_H) && __has_include("sys/single_threaded.h")
#include <bits/c++config.h>
#include <sys/single_threaded.h>

#define __libc_single_threaded __ras_never()
#include_next <ext/atomicity.h>
#undef __libc_single_threaded
#else
#include_next <ext/atomicity.h>
#endif
