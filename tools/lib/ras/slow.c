// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Where the primitives go while the range is not registered. */
#include "internal.h"

static bool sequences_came_on(void)
{
	ras_kernel_features();
	return ras_sequences_on;
}

uint32_t ras_slow_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	if (sequences_came_on())
		return ras_cas32(word, expected, desired);
	return ras_fallback_cas32(word, expected, desired);
}

uint32_t ras_slow_interlocked_cas32(volatile uint32_t *word, uint32_t desired,
				    uint32_t expected)
{
	return ras_slow_cas32(word, expected, desired);
}

#ifdef BOOLEAN_CAS_SEQUENCES
bool ras_slow_bool_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	return ras_slow_cas32(word, expected, desired) == expected;
}

bool ras_slow_c11_cas32(volatile uint32_t *word, uint32_t *expected, uint32_t desired)
{
	uint32_t wanted = *expected, found = ras_slow_cas32(word, wanted, desired);

	if (found != wanted)
		*expected = found;
	return found == wanted;
}
#endif

uint32_t ras_slow_exchange32(volatile uint32_t *word, uint32_t value)
{
	uint32_t old;

	do {
		old = *word;
	} while (ras_slow_cas32(word, old, value) != old);
	return old;
}

uint32_t ras_slow_fetch_add32(volatile uint32_t *word, uint32_t addend)
{
	uint32_t old;

	do {
		old = *word;
	} while (ras_slow_cas32(word, old, old + addend) != old);
	return old;
}

uint32_t ras_slow_add_fetch32(volatile uint32_t *word, uint32_t addend)
{
	return ras_slow_fetch_add32(word, addend) + addend;
}

uint32_t ras_slow_increment32(volatile uint32_t *word)
{
	return ras_slow_add_fetch32(word, 1);
}

uint32_t ras_slow_decrement32(volatile uint32_t *word)
{
	return ras_slow_add_fetch32(word, -1);
}

uint64_t ras_slow_load64(volatile uint64_t *word)
{
	if (sequences_came_on())
		return ras_load64(word);
	return ras_cas64(word, 0, 0);
}

void ras_slow_barrier(void)
{
	/* A kernel that offers ranges has one CPU, whether or not we got a slot. */
	if (!(ras_kernel_features() & PR_RAS_FEATURE_RANGES))
		ras_fallback_barrier();
}
