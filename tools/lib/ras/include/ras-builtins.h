/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * For code that is compiled without GCC's inline atomics.
 *
 * GCC does not call the library for the builtins below. It expands them inline,
 * or assumes one CPU: it drops their barriers, which an SMP machine needs, and
 * clears an eight-byte lock with two stores. It also gets __atomic_test_and_set()
 * wrong, and so atomic_flag: GCC 12 for MIPS makes a plain load and store of it,
 * and GCC 14 for SuperH returns 128 as a bool.
 *
 * This comes in front of every source file, so it may hold nothing but macros.
 */
#if !defined(RAS_BUILTINS_H) && !defined(__ASSEMBLER__) && defined(__STDC__)
#define RAS_BUILTINS_H
#ifndef RAS_SYNC_H
#pragma GCC system_header
#endif

/* A fence is an operation that does call the library, on an object of no interest. */
#ifdef __sh__
#define __sync_synchronize() (__extension__({ \
	int __ras_word = 0; \
	(void)__atomic_exchange_n(&__ras_word, 0, __ATOMIC_SEQ_CST); \
}))
#else
#define __sync_synchronize() ((void)__atomic_load_n("", __ATOMIC_SEQ_CST))
#endif

#define __atomic_thread_fence(order) \
	((order) == __ATOMIC_RELAXED ? (void)0 : __sync_synchronize())
#define __sync_lock_release(lock, ...) \
	__atomic_store_n(lock, 0, __ATOMIC_RELEASE)
#define __atomic_clear(flag, order) \
	__atomic_store_n((volatile unsigned char *)(flag), 0, order)
#define __atomic_test_and_set(flag, order) \
	(__atomic_exchange_n((volatile unsigned char *)(flag), \
			     __GCC_ATOMIC_TEST_AND_SET_TRUEVAL, order) != 0)

#endif /* RAS_BUILTINS_H */
