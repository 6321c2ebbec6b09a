// SPDX-License-Identifier: GPL-2.0
/* The functions in ras.h, as released. examples/tickets.c has ras_register(). */
#include <ras.h>
#include <stddef.h>

#include "check.h"

static volatile long word;

static bool step(void)
{
	InterlockedIncrement(&word);
	return true;
}

static bool is_exact(uint32_t steps)
{
	return word == (long)steps;
}

static void check_features(void)
{
	unsigned int expected = on_our_kernel() ? RAS_HAS_SEQUENCES | RAS_HAS_LOCK_FREE_64 : 0;

#ifdef __arm__
	expected |= RAS_HAS_LOCK_FREE_64;
#endif
	check((ras_features() & (RAS_HAS_SEQUENCES | RAS_HAS_LOCK_FREE_64)) == expected,
	      "ras_features_match_the_kernel");
}

int main(void)
{
	check_features();
	check_control(THREADS_AND_HANDLERS);
	check_race(&(struct race){ "InterlockedIncrement_is_exact", THREADS_AND_HANDLERS, NULL,
				   step, is_exact });
	check(InterlockedIncrement(&word) == 1 && InterlockedExchangeAdd(&word, 5) == 1 &&
	      InterlockedDecrement(&word) == 5 && InterlockedExchange(&word, 7) == 5 &&
	      InterlockedCompareExchange(&word, 9, 8) == 7 &&
	      InterlockedCompareExchange(&word, 9, 7) == 7 && word == 9, "Interlocked_results");
#ifdef __mips__
	volatile int lock = 0;

	check(ras_tst(&lock) == 0 && ras_tst(&lock) == 1, "ras_tst_sets_once");
	check(ras_tst_is_mapped() == on_our_kernel(), "ras_tst_uses_the_device");
#endif
	return checks_done();
}
