// SPDX-License-Identifier: GPL-2.0 OR MIT
/* On a 64-bit CPU, libatomic has functions for 16 bytes too. They take generic.c's locks. */
#include <stdbool.h>
#include <stddef.h>

#include "export.h"

#ifdef __SIZEOF_INT128__

typedef unsigned __int128 value_t;

void generic_load(size_t size, void *object, void *found, int order) __asm__("__atomic_load");
bool generic_cas(size_t size, void *object, void *expected, void *desired, int success_order,
		 int failure_order) __asm__("__atomic_compare_exchange");

static value_t load(value_t *object)
{
	value_t found;

	generic_load(sizeof(found), object, &found, __ATOMIC_SEQ_CST);
	return found;
}
EXPORT_AS(load, __atomic_load_16);

static bool cas(value_t *object, value_t *expected, value_t desired)
{
	return generic_cas(sizeof(desired), object, expected, &desired, __ATOMIC_SEQ_CST,
			   __ATOMIC_SEQ_CST);
}
EXPORT_AS(cas, __atomic_compare_exchange_16);

#define DEFINE_UPDATE(name, formula, result)			\
static value_t name(value_t object[], value_t operand)		\
{								\
	value_t old = load(object);				\
								\
	while (!cas(object, &old, formula))			\
		;						\
	return result;						\
}								\
EXPORT_AS(name, __atomic_##name##_16)

#define DEFINE_OPERATION(op, formula)				\
	DEFINE_UPDATE(fetch_##op, formula, old);		\
	DEFINE_UPDATE(op##_fetch, formula, formula)

DEFINE_OPERATION(add, old + operand);
DEFINE_OPERATION(sub, old - operand);
DEFINE_OPERATION(and, old & operand);
DEFINE_OPERATION(or, old | operand);
DEFINE_OPERATION(xor, old ^ operand);
DEFINE_OPERATION(nand, ~(old & operand));
DEFINE_UPDATE(exchange, operand, old);
EXPORT_AS(exchange, __atomic_store_16);

static bool test_and_set(bool *flag)
{
	return __atomic_test_and_set(flag, __ATOMIC_SEQ_CST);
}
EXPORT_AS(test_and_set, __atomic_test_and_set_16);

#endif
