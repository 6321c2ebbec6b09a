/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * For ras-inline without its plugin, as in build lines that date from before that.
 * Their programs are exact, but have no sites.
 *
 * On MIPS and SuperH, GCC emits no store for an 8-byte __sync_lock_release. A comma
 * belongs to a template in C++, and in C starts a list that the builtin ignores.
 */
#if defined(__STDC__) && !defined(__ASSEMBLER__) && !defined(__arm__) && \
	!defined(__sync_lock_release)
#ifdef __cplusplus
#define __sync_lock_release(...) __atomic_store_n(__VA_ARGS__, 0, __ATOMIC_RELEASE)
#else
#define __sync_lock_release(lock, ...) __atomic_store_n(lock, 0, __ATOMIC_RELEASE)
#endif
#endif
