/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Each atomic builtin as a statement expression, on the three sequences of
 * ras-inline-arch.h. An object of another size than 1, 2 or 4 goes to the
 * builtin itself, which also finds the errors in the arguments' types.
 *
 * Every word that a macro expands to is reserved, as the program may define any other.
 */
#ifndef RAS_INLINE_FORMS_H
#define RAS_INLINE_FORMS_H

#include <ras-inline-arch.h>

/* Without the libraries, nothing would register the sites. This makes that a link error. */
#define __ras_need_libraries \
	".globl __link_with_the_libs_of_ras_inline; .hidden __link_with_the_libs_of_ras_inline"

/* As RAS_SITE_BEGIN and RAS_SITE_END of ras-asm.h. No output may share an input's register. */
#define __ras_site(code, ...)								\
	__asm__ __volatile__ __inline__(						\
		".Lras%=:" code "\n.Lras%=_end:"					\
		".pushsection ras_sites, \"ao?\", \"progbits\", .Lras%=; .balign 4;"	\
		".long .Lras%=" __ras_code_bit " - ., .Lras%=_end - .Lras%=;"		\
		".popsection;" __ras_need_libraries __VA_ARGS__)

/* With one CPU, only the compiler can reorder. */
#define __ras_barrier_for(order)							\
	(__extension__({								\
		if (order != __ATOMIC_RELAXED)						\
			__asm__ __volatile__ __inline__(__ras_need_libraries : : : "memory"); \
	}))
#define __ras_barrier __ras_barrier_for(__ras_order)

#ifdef __cplusplus
#define __ras_pointer(name, value) __typeof__(1 ? (value) : 0) name = (value)
#define __ras_truth bool
#else
#define __ras_pointer(name, value) __auto_type name = (value)
#define __ras_truth _Bool
#endif

/* The object's type, without qualifiers. */
#define __ras_value __typeof__((__atomic_load_n)(__ras_p, __ATOMIC_RELAXED))

/* A step has the object as *__ras_at, its size as n, and a register each in old and new. */
#define __ras_step(n, type, step, ...) {						\
	typedef unsigned type __ras_word;						\
	typedef volatile unsigned type __attribute__((__may_alias__)) __ras_memory;	\
	__ras_memory *__ras_at = (__ras_memory *)(const volatile void *)__ras_p;	\
	__attribute__((__unused__)) unsigned int __ras_old, __ras_new;			\
	__attribute__((__unused__)) __ras_word __ras_in, __ras_out;			\
	__ras_barrier;									\
	step(n, __VA_ARGS__);								\
	__ras_barrier;									\
}

#define __ras_by_size(otherwise, ...)							\
	if (sizeof(*__ras_p) == 1)							\
		__ras_step(1, char, __VA_ARGS__)					\
	else if (sizeof(*__ras_p) == 2)							\
		__ras_step(2, short, __VA_ARGS__)					\
	else if (sizeof(*__ras_p) == 4)							\
		__ras_step(4, int, __VA_ARGS__)						\
	else										\
		otherwise

/* A value goes in and out of a word by a cast or, where it may have any type, by a copy. */
#define __ras_cast_in(word, value)	(word = (__ras_word)(unsigned int)value)
#define __ras_cast_out(word, value)	(value = (__ras_value)(unsigned int)word)
#define __ras_copy_in(word, address)	__builtin_memcpy(&word, (void *)address, sizeof(word))
#define __ras_copy_out(word, address)	__builtin_memcpy((void *)address, &word, sizeof(word))

#define __ras_load(n, by, result)							\
	__ras_out = *__ras_at;								\
	by##_out(__ras_out, result)

#define __ras_store(n, by, value)							\
	by##_in(__ras_in, value);							\
	*__ras_at = __ras_in

#define __ras_exchange(n, by, value, result)						\
	by##_in(__ras_in, value);							\
	__ras_exchange_site(n, *__ras_at, __ras_old, __ras_in);				\
	__ras_out = (__ras_word)__ras_old;						\
	by##_out(__ras_out, result)

#define __ras_compare(n, by, expected, value, matched)					\
	by##_in(__ras_in, value);							\
	__ras_copy_in(__ras_out, expected);						\
	__ras_new = __ras_as_loaded(n, __ras_out);					\
	__ras_compare_site(n, *__ras_at, __ras_old, __ras_new, __ras_in);		\
	matched = __ras_old == __ras_new;						\
	__ras_out = (__ras_word)__ras_old;						\
	if (!matched)									\
		__ras_copy_out(__ras_out, expected)

#define __ras_modify(n, op, wants_old, value, result)					\
	__ras_update_site(n, op, wants_old, *__ras_at, __ras_old, __ras_new,		\
			  (unsigned int)value);						\
	__ras_out = (__ras_word)(wants_old ? __ras_old : __ras_new);			\
	__ras_cast_out(__ras_out, result)

/* Each argument is evaluated once, into a variable. */
#define __ras_operation(object, order, ...) (__extension__({				\
	__ras_pointer(__ras_p, object);							\
	const int __ras_order = (int)(order);						\
	__VA_ARGS__;									\
}))

#define __ras_with_value(builtin, object, value, order, ...) __ras_operation(object, order, \
	__ras_value __ras_v = (__ras_value)(value);					\
	__ras_value __ras_r;								\
	__ras_by_size(__ras_r = (builtin)(__ras_p, __ras_v, __ras_order),		\
		      __VA_ARGS__, __ras_v, __ras_r);					\
	__ras_r)

#define __ras__atomic_fetch_add(...) \
	__ras_with_value(__atomic_fetch_add, __VA_ARGS__, __ras_modify, __ras_add, 1)
#define __ras__atomic_fetch_sub(...) \
	__ras_with_value(__atomic_fetch_sub, __VA_ARGS__, __ras_modify, __ras_sub, 1)
#define __ras__atomic_fetch_and(...) \
	__ras_with_value(__atomic_fetch_and, __VA_ARGS__, __ras_modify, __ras_and, 1)
#define __ras__atomic_fetch_or(...) \
	__ras_with_value(__atomic_fetch_or, __VA_ARGS__, __ras_modify, __ras_or, 1)
#define __ras__atomic_fetch_xor(...) \
	__ras_with_value(__atomic_fetch_xor, __VA_ARGS__, __ras_modify, __ras_xor, 1)
#define __ras__atomic_fetch_nand(...) \
	__ras_with_value(__atomic_fetch_nand, __VA_ARGS__, __ras_modify, __ras_nand, 1)
#define __ras__atomic_add_fetch(...) \
	__ras_with_value(__atomic_add_fetch, __VA_ARGS__, __ras_modify, __ras_add, 0)
#define __ras__atomic_sub_fetch(...) \
	__ras_with_value(__atomic_sub_fetch, __VA_ARGS__, __ras_modify, __ras_sub, 0)
#define __ras__atomic_and_fetch(...) \
	__ras_with_value(__atomic_and_fetch, __VA_ARGS__, __ras_modify, __ras_and, 0)
#define __ras__atomic_or_fetch(...) \
	__ras_with_value(__atomic_or_fetch, __VA_ARGS__, __ras_modify, __ras_or, 0)
#define __ras__atomic_xor_fetch(...) \
	__ras_with_value(__atomic_xor_fetch, __VA_ARGS__, __ras_modify, __ras_xor, 0)
#define __ras__atomic_nand_fetch(...) \
	__ras_with_value(__atomic_nand_fetch, __VA_ARGS__, __ras_modify, __ras_nand, 0)
#define __ras__atomic_exchange_n(...) \
	__ras_with_value(__atomic_exchange_n, __VA_ARGS__, __ras_exchange, __ras_cast)

#define __ras__atomic_load_n(object, order) __ras_operation(object, order,		\
	__ras_value __ras_r;								\
	__ras_by_size(__ras_r = (__atomic_load_n)(__ras_p, __ras_order),		\
		      __ras_load, __ras_cast, __ras_r);					\
	__ras_r)

#define __ras__atomic_store_n(object, value, order) __ras_operation(object, order,	\
	__ras_value __ras_v = (__ras_value)(value);					\
	__ras_by_size((__atomic_store_n)(__ras_p, __ras_v, __ras_order),		\
		      __ras_store, __ras_cast, __ras_v);				\
	(void)0)

#define __ras__atomic_load(object, result, order) __ras_operation(object, order,	\
	__ras_pointer(__ras_r, result);							\
	__ras_by_size((__atomic_load)(__ras_p, __ras_r, __ras_order),			\
		      __ras_load, __ras_copy, __ras_r);					\
	(void)0)

#define __ras__atomic_store(object, value, order) __ras_operation(object, order,	\
	__ras_pointer(__ras_v, value);							\
	__ras_by_size((__atomic_store)(__ras_p, __ras_v, __ras_order),			\
		      __ras_store, __ras_copy, __ras_v);				\
	(void)0)

#define __ras__atomic_exchange(object, value, result, order) __ras_operation(object, order, \
	__ras_pointer(__ras_v, value);							\
	__ras_pointer(__ras_r, result);							\
	__ras_by_size((__atomic_exchange)(__ras_p, __ras_v, __ras_r, __ras_order),	\
		      __ras_exchange, __ras_copy, __ras_v, __ras_r);			\
	(void)0)

#define __ras_with_expected(builtin, by, declare, object, expected, weak, order, failure) \
	__ras_operation(object, order,							\
	__ras_pointer(__ras_e, expected);						\
	declare;									\
	const __ras_truth __ras_weak = (weak);						\
	const int __ras_failure = (int)(failure);					\
	__ras_truth __ras_r;								\
	__ras_by_size(__ras_r = (builtin)(__ras_p, __ras_e, __ras_v, __ras_weak,	\
					  __ras_order, __ras_failure),			\
		      __ras_compare, by, __ras_e, __ras_v, __ras_r);			\
	__ras_barrier_for(__ras_failure);						\
	__ras_r)

#define __ras__atomic_compare_exchange_n(object, expected, value, ...)			\
	__ras_with_expected(__atomic_compare_exchange_n, __ras_cast,			\
		__ras_value __ras_v = (__ras_value)(value), object, expected, __VA_ARGS__)
#define __ras__atomic_compare_exchange(object, expected, value, ...)			\
	__ras_with_expected(__atomic_compare_exchange, __ras_copy,			\
		__ras_pointer(__ras_v, value), object, expected, __VA_ARGS__)

#define __ras_sync_compare(result, object, expected, value)				\
	__ras_operation(object, __ATOMIC_SEQ_CST,					\
	__ras_value __ras_e = (__ras_value)(expected);					\
	__ras_value __ras_v = (__ras_value)(value);					\
	__ras_truth __ras_r;								\
	__ras_by_size(__ras_r = (__atomic_compare_exchange_n)(__ras_p, &__ras_e, __ras_v, 0, \
							      __ras_order, __ras_order), \
		      __ras_compare, __ras_cast, &__ras_e, __ras_v, __ras_r);		\
	(void)__ras_r;									\
	result)

#define __ras__sync_val_compare_and_swap(...)	__ras_sync_compare(__ras_e, __VA_ARGS__)
#define __ras__sync_bool_compare_and_swap(...)	__ras_sync_compare(__ras_r, __VA_ARGS__)
#define __ras__sync_lock_release(object)	__ras__atomic_store_n(object, 0, __ATOMIC_RELEASE)

#define __ras__atomic_test_and_set(flag, order)						\
	((__ras_truth)__ras__atomic_exchange_n((volatile unsigned char *)(flag),	\
					       __GCC_ATOMIC_TEST_AND_SET_TRUEVAL, order))
#define __ras__atomic_clear(flag, order) \
	__ras__atomic_store_n((volatile unsigned char *)(flag), 0, order)

#define __ras__atomic_thread_fence(order) (__extension__({				\
	const int __ras_order = (int)(order);						\
	__ras_barrier;									\
}))

#endif /* RAS_INLINE_FORMS_H */
