/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The compiler's own atomics, for a CPU that has the instructions. */
#ifndef RAS_PLAIN_NATIVE_H
#define RAS_PLAIN_NATIVE_H

#include <stdbool.h>
#include <stdint.h>

#define ARCH_EMULATES_LLSC 0

#define ras_fallback_barrier	__sync_synchronize
#define ras_fallback_try_cas32	__sync_bool_compare_and_swap

#ifdef __GCC_HAVE_SYNC_COMPARE_AND_SWAP_8

#define NATIVE_CAS64
#define cas64 __sync_val_compare_and_swap

static inline bool try_cas64(volatile uint64_t *object, uint64_t expected, uint64_t desired)
{
	return __sync_bool_compare_and_swap(object, expected, desired);
}

static inline bool has_cas64(uintptr_t address)
{
	return !(address % 8);
}

static inline uint64_t load64(volatile uint64_t *object)
{
	return __atomic_load_n(object, __ATOMIC_SEQ_CST);
}

#endif

#endif /* RAS_PLAIN_NATIVE_H */
