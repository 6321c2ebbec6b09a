// SPDX-License-Identifier: GPL-2.0
/* Built with no flags of ours: gUSA, the kuser helper, or ll and sc. */
#include <stdint.h>

#define KUSER_CMPXCHG ((int (*)(uint32_t, uint32_t, uint32_t *))0xffff0fc0)

void add_natively(uint32_t *word)
{
#ifdef __arm__
	uint32_t old;

	/* libras would answer the builtin. */
	do {
		old = *(volatile uint32_t *)word;
	} while (KUSER_CMPXCHG(old, old + 1, word));
#else
	__sync_fetch_and_add(word, 1);
#endif
}
