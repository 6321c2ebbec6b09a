/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * For MIPS I and the R5900, pkg-config puts this in front of every source file,
 * so it may hold nothing but macros. Even a pragma would show in "cc -E", and
 * so it is a system header by its directory.
 *
 * -fno-inline-atomics sends the __atomic builtins to the library, but leaves the
 * __sync ones as ll, sc and sync, which trap. These macros make them __atomic.
 */
#if !defined(RAS_SYNC_H) && !defined(__ASSEMBLER__) && defined(__STDC__)
#define RAS_SYNC_H

#include <ras-builtins.h>

/*
 * A comma that is in no parentheses most likely belongs to a template in C++. In
 * C, it starts the list of variables that the __sync builtins accept and ignore.
 */
#ifdef __cplusplus
#define __ras_update(op, ...) __atomic_##op(__VA_ARGS__, __ATOMIC_SEQ_CST)
#define __ras_bool bool
#else
#define __ras_update(op, object, operand, ...) __atomic_##op(object, operand, __ATOMIC_SEQ_CST)
#define __ras_bool _Bool
#endif

#define __sync_fetch_and_add(...)	__ras_update(fetch_add, __VA_ARGS__)
#define __sync_fetch_and_sub(...)	__ras_update(fetch_sub, __VA_ARGS__)
#define __sync_fetch_and_and(...)	__ras_update(fetch_and, __VA_ARGS__)
#define __sync_fetch_and_or(...)	__ras_update(fetch_or, __VA_ARGS__)
#define __sync_fetch_and_xor(...)	__ras_update(fetch_xor, __VA_ARGS__)
#define __sync_fetch_and_nand(...)	__ras_update(fetch_nand, __VA_ARGS__)
#define __sync_add_and_fetch(...)	__ras_update(add_fetch, __VA_ARGS__)
#define __sync_sub_and_fetch(...)	__ras_update(sub_fetch, __VA_ARGS__)
#define __sync_and_and_fetch(...)	__ras_update(and_fetch, __VA_ARGS__)
#define __sync_or_and_fetch(...)	__ras_update(or_fetch, __VA_ARGS__)
#define __sync_xor_and_fetch(...)	__ras_update(xor_fetch, __VA_ARGS__)
#define __sync_nand_and_fetch(...)	__ras_update(nand_fetch, __VA_ARGS__)
#define __sync_lock_test_and_set(...)	__ras_update(exchange_n, __VA_ARGS__)

/* The object's type without qualifiers. GCC casts a __sync builtin's operands to it. */
#define __ras_type(object) __typeof__(__atomic_load_n(object, __ATOMIC_RELAXED))

#define __ras_cas(result, object, expected, desired) (__extension__({ \
	__ras_type(object) __ras_old = (__ras_type(object))(expected); \
	__attribute__((__unused__)) __ras_bool __ras_matched = \
		__atomic_compare_exchange_n(object, &__ras_old, desired, 0, \
					    __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST); \
	result; \
}))

#define __sync_val_compare_and_swap(object, expected, desired, ...) \
	__ras_cas(__ras_old, object, expected, desired)
#define __sync_bool_compare_and_swap(object, expected, desired, ...) \
	__ras_cas(__ras_matched, object, expected, desired)

#endif /* RAS_SYNC_H */
