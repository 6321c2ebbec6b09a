// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The kuser helpers, which suit whatever CPU the kernel runs on, barriers
 * included. ARMv7 kernels may leave them out, so a build for ARMv7 has its own.
 */
#include "internal.h"

bool ras_cas64_is_lock_free(void)
{
	return true;
}

#if __ARM_ARCH >= 7

void ras_fallback_barrier(void)
{
	__sync_synchronize();
}

uint32_t ras_fallback_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	return __sync_val_compare_and_swap(word, expected, desired);
}

static bool try_cas64(volatile uint64_t *word, uint64_t expected, uint64_t desired)
{
	return __sync_bool_compare_and_swap(word, expected, desired);
}

#else

/* See Documentation/arch/arm/kernel_user_helpers.rst. The swaps return 0 for success. */
#define kuser_version	(*(const int32_t *)0xffff0ffc)
#define kuser_barrier	((void (*)(void))0xffff0fa0)
#define kuser_cmpxchg	((int (*)(uint32_t, uint32_t, volatile uint32_t *))0xffff0fc0)
#define kuser_cmpxchg64	((int (*)(uint64_t *, uint64_t *, volatile uint64_t *))0xffff0f60)

#define KUSER_CMPXCHG64_VERSION 5

void ras_fallback_barrier(void)
{
	kuser_barrier();
}

/* The helper may fail for no reason, and does not say what it found. */
uint32_t ras_fallback_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	uint32_t found;

	while (kuser_cmpxchg(expected, desired, word)) {
		found = *word;
		if (found != expected) {
			kuser_barrier();
			return found;
		}
	}
	return expected;
}

static bool try_cas64(volatile uint64_t *word, uint64_t expected, uint64_t desired)
{
	if (kuser_version < KUSER_CMPXCHG64_VERSION)
		ras_die("8-byte atomics need Linux 3.1 or later");
	return !kuser_cmpxchg64(&expected, &desired, word);
}

#endif

uint64_t ras_slow_cas64(volatile uint64_t *word, uint64_t expected, uint64_t desired)
{
	uint64_t found;

	ras_kernel_features();
	/* A plain read may be torn, so even a mismatch is confirmed by a swap. */
	do {
		found = *word;
	} while (!try_cas64(word, found, found == expected ? desired : found));
	return found;
}
