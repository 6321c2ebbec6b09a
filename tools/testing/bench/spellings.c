// SPDX-License-Identifier: GPL-2.0
/* An add of four bytes, in each way that C can spell it. */
#include <stdatomic.h>

#include "measure.h"

static uint32_t word;
static _Atomic uint32_t atomic_word;

static inline uint32_t add_by_openmp(void)
{
	uint32_t old;

#pragma omp atomic capture
	old = word++;
	return old;
}

LOOP(plain, USE(word++))
LOOP(by_sync, USE(__sync_fetch_and_add(&word, 1)))
LOOP(by_stdatomic, USE(atomic_fetch_add(&atomic_word, 1)))
LOOP(by_operator, USE(atomic_word++))
LOOP(by_openmp, USE(add_by_openmp()))

int main(void)
{
	report("plain", plain);
	report("__sync", by_sync);
	report("stdatomic.h", by_stdatomic);
	report("operator", by_operator);
	report("OpenMP", by_openmp);
	return 0;
}
