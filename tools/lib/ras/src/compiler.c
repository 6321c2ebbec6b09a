// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * For libatomic.so.1, where the compiler has inline atomics that do not trap:
 * its functions of up to four bytes are those, exactly as in GCC's library, and
 * so are no slower on any kernel.
 */
#include <stdbool.h>
#include <stdint.h>

#include "export.h"

#define DEFINE_UPDATE(name, builtin, n, type)						\
static type name##_##n(type object[], type operand)					\
{											\
	return builtin(object, operand, __ATOMIC_SEQ_CST);				\
}											\
EXPORT_AS(name##_##n, __atomic_##name##_##n)

#define DEFINE_OPERATION(op, n, type)							\
	DEFINE_UPDATE(fetch_##op, __atomic_fetch_##op, n, type);			\
	DEFINE_UPDATE(op##_fetch, __atomic_##op##_fetch, n, type)

#define DEFINE_WIDTH(n, type)								\
static type load_##n(type object[])							\
{											\
	return __atomic_load_n(object, __ATOMIC_SEQ_CST);				\
}											\
static void store_##n(type object[], type value)					\
{											\
	__atomic_store_n(object, value, __ATOMIC_SEQ_CST);				\
}											\
static bool cas_##n(type object[], type expected[], type desired)			\
{											\
	return __atomic_compare_exchange_n(object, expected, desired, false,		\
					   __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);		\
}											\
EXPORT_AS(load_##n, __atomic_load_##n);							\
EXPORT_AS(store_##n, __atomic_store_##n);						\
EXPORT_AS(cas_##n, __atomic_compare_exchange_##n);					\
EXPORT_AS(test_and_set, __atomic_test_and_set_##n);					\
DEFINE_UPDATE(exchange, __atomic_exchange_n, n, type);					\
DEFINE_OPERATION(add, n, type);								\
DEFINE_OPERATION(sub, n, type);								\
DEFINE_OPERATION(and, n, type);								\
DEFINE_OPERATION(or, n, type);								\
DEFINE_OPERATION(xor, n, type);								\
DEFINE_OPERATION(nand, n, type)

static bool test_and_set(bool *flag)
{
	return __atomic_test_and_set(flag, __ATOMIC_SEQ_CST);
}
EXPORT_AS(test_and_set, __atomic_test_and_set_8);
EXPORT_AS(test_and_set, atomic_flag_test_and_set);
EXPORT_AS(test_and_set, atomic_flag_test_and_set_explicit);

static void clear(bool *flag)
{
	__atomic_clear(flag, __ATOMIC_SEQ_CST);
}
EXPORT_AS(clear, atomic_flag_clear);
EXPORT_AS(clear, atomic_flag_clear_explicit);

static void fence(void)
{
	__atomic_thread_fence(__ATOMIC_SEQ_CST);
}
EXPORT_AS(fence, atomic_thread_fence);

DEFINE_WIDTH(1, uint8_t);
DEFINE_WIDTH(2, uint16_t);
DEFINE_WIDTH(4, uint32_t);
