// SPDX-License-Identifier: GPL-2.0
/* Portable libraries choose their code like this, and use the older builtins. */
#include <stddef.h>

#include "check.h"

/* For ARMv5 GCC never defines it, and they know. */
#if !defined(__GCC_HAVE_SYNC_COMPARE_AND_SWAP_4) && !defined(__arm__)
#error "this CPU has no compare-and-swap"
#endif

static volatile uint32_t count, lock;

static bool swap(void)
{
	uint32_t seen = count;

	return __sync_bool_compare_and_swap(&count, seen, seen + 1);
}

static bool add(void)
{
	__sync_fetch_and_add(&count, 1);
	__sync_synchronize();
	return true;
}

static bool add_under_lock(void)
{
	if (__sync_lock_test_and_set(&lock, 1))
		return false;
	count++;
	__sync_lock_release(&lock);
	return true;
}

static bool is_exact(uint32_t steps)
{
	return count == steps;
}

int main(void)
{
	check_control(THREADS_AND_HANDLERS);
	check_race(&(struct race){ "sync_compare_and_swap", THREADS_AND_HANDLERS, NULL, swap,
				   is_exact, NARROW });
	check_race(&(struct race){ "sync_fetch_and_add", THREADS_AND_HANDLERS, NULL, add, is_exact,
				   NARROW });
	check_race(&(struct race){ "sync_lock", THREADS_AND_HANDLERS, NULL, add_under_lock,
				   is_exact, NARROW });
	return checks_done();
}
