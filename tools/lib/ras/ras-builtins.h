/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * On MIPS and SuperH, pkg-config puts this in front of every source file.
 *
 * Without its inline atomics GCC assumes one CPU and does not call the library
 * for the builtins below. It drops their barriers, which an SMP machine needs,
 * and clears an eight-byte lock with two stores. It also gets
 * __atomic_test_and_set() wrong, and so atomic_flag: GCC 12 for MIPS makes a
 * plain load and store of it, and GCC 14 for SuperH returns 128 as a bool.
 *
 * No other header may be included here: that would come before the program's
 * own feature macros.
 */
#if !defined(RAS_BUILTINS_H) && !defined(__ASSEMBLER__)
#define RAS_BUILTINS_H
#pragma GCC system_header

extern __typeof__(void (void)) __ras_barrier __asm__("__sync_synchronize");

#define __sync_synchronize() __ras_barrier()
#define __atomic_thread_fence(order) \
	((order) == __ATOMIC_RELAXED ? (void)0 : __ras_barrier())
#define __sync_lock_release(lock, ...) \
	__atomic_store_n(lock, 0, __ATOMIC_RELEASE)
#define __atomic_clear(flag, order) \
	__atomic_store_n((volatile unsigned char *)(flag), 0, order)
#define __atomic_test_and_set(flag, order) \
	(__atomic_exchange_n((volatile unsigned char *)(flag), \
			     __GCC_ATOMIC_TEST_AND_SET_TRUEVAL, order) != 0)

#endif /* RAS_BUILTINS_H */
