// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The functions of ras.h, so that a program builds unchanged for a CPU without sequences. */
#include <errno.h>

#include "ras.h"

long InterlockedIncrement(volatile long *word)
{
	return __sync_add_and_fetch(word, 1);
}

long InterlockedDecrement(volatile long *word)
{
	return __sync_sub_and_fetch(word, 1);
}

long InterlockedExchange(volatile long *word, long value)
{
	return __atomic_exchange_n(word, value, __ATOMIC_SEQ_CST);
}

long InterlockedExchangeAdd(volatile long *word, long addend)
{
	return __sync_fetch_and_add(word, addend);
}

long InterlockedCompareExchange(volatile long *word, long desired, long expected)
{
	return __sync_val_compare_and_swap(word, expected, desired);
}

int ras_register(const struct ras_range *range)
{
	return -EOPNOTSUPP;
}

int ras_unregister(const struct ras_range *range)
{
	return -EOPNOTSUPP;
}

int ras_register_table(const void *start, const void *stop)
{
	return -EOPNOTSUPP;
}
