// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * In place of sequences.S and setup.c. With no sequence to choose, each name is simply
 * that of its fallback. compiler.c has libatomic's names of up to four bytes.
 */
#include "export.h"

/* An alias must be in the file of the function that it names. */
#include "fallback.c"

#define INTERNAL(name) EXPORT_AS(ras_fallback_##name, ras_##name)
#define INTERNAL_WIDTH(n) \
	INTERNAL(load_##n); INTERNAL(store_##n); INTERNAL(exchange_##n); INTERNAL(c11_cas_##n)

INTERNAL_WIDTH(1);
INTERNAL_WIDTH(2);
INTERNAL_WIDTH(4);
INTERNAL(store_8);
INTERNAL(exchange_8);
INTERNAL(c11_cas_8);
INTERNAL(fence);

uint64_t ras_load_8(volatile uint64_t *object, int order)
{
	return ras_fallback_load_8(object);
}

volatile int ras_mode = RAS_MODE_FALLBACK;

void ras_set_up(void)
{
}

unsigned int ras_kernel_features(void)
{
	return 0;
}

#pragma GCC visibility pop

#define EXPORT_OPERATION(op)						\
	EXPORT_AS(ras_fallback_fetch_##op##_8, __atomic_fetch_##op##_8);	\
	EXPORT_AS(ras_fallback_##op##_fetch_8, __atomic_##op##_fetch_8)

EXPORT_OPERATION(add);
EXPORT_OPERATION(sub);
EXPORT_OPERATION(and);
EXPORT_OPERATION(or);
EXPORT_OPERATION(xor);
EXPORT_OPERATION(nand);
EXPORT_AS(ras_load_8, __atomic_load_8);
EXPORT_AS(ras_fallback_store_8, __atomic_store_8);
EXPORT_AS(ras_fallback_exchange_8, __atomic_exchange_8);
EXPORT_AS(ras_fallback_c11_cas_8, __atomic_compare_exchange_8);

/* Code that was compiled for an older CPU calls these. */
#define EXPORT_SYNC(name, builtin, n) \
	EXPORT_WEAK_AS(ras_fallback_##name##_##n, __sync_##builtin##_##n)

#define EXPORT_SYNC_OPERATION(op, n)			\
	EXPORT_SYNC(fetch_##op, fetch_and_##op, n);	\
	EXPORT_SYNC(op##_fetch, op##_and_fetch, n)

#define EXPORT_SYNC_WIDTH(n)							\
	EXPORT_SYNC_OPERATION(add, n); EXPORT_SYNC_OPERATION(sub, n);		\
	EXPORT_SYNC_OPERATION(and, n); EXPORT_SYNC_OPERATION(or, n);		\
	EXPORT_SYNC_OPERATION(xor, n); EXPORT_SYNC_OPERATION(nand, n);		\
	EXPORT_SYNC(exchange, lock_test_and_set, n);				\
	EXPORT_SYNC(bool_cas, bool_compare_and_swap, n);			\
	EXPORT_SYNC(clear, lock_release, n)

/* This fallback is in wide.c, so it can have no alias here. */
static uint64_t val_cas_8(volatile uint64_t *object, uint64_t expected, uint64_t desired)
{
	return ras_fallback_val_cas_8(object, expected, desired);
}

EXPORT_SYNC_WIDTH(1);
EXPORT_SYNC_WIDTH(2);
EXPORT_SYNC_WIDTH(4);
EXPORT_SYNC_WIDTH(8);
EXPORT_SYNC(val_cas, val_compare_and_swap, 1);
EXPORT_SYNC(val_cas, val_compare_and_swap, 2);
EXPORT_SYNC(val_cas, val_compare_and_swap, 4);
EXPORT_WEAK_AS(val_cas_8, __sync_val_compare_and_swap_8);
EXPORT_WEAK_AS(ras_fallback_fence, __sync_synchronize);
