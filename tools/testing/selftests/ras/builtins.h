/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every atomic builtin as a struct sweep_operation. FOR_EACH_BUILTIN() calls
 * X(name, type, expression) for each, with the word at p.
 */
#ifndef RAS_TEST_BUILTINS_H
#define RAS_TEST_BUILTINS_H

/* Large enough not to be an immediate. */
#define OPERAND(type) ((type)0xa5c3e1f08796b4d2)

#define FOR_EACH_FORM(X, op, type)								\
	X(fetch_##op##_##type, type, __sync_fetch_and_##op(p, OPERAND(type)))			\
	X(op##_fetch_##type, type, __sync_##op##_and_fetch(p, OPERAND(type)))

/* Inline, these get other instructions than the forms above. */
#define FOR_EACH_INLINE_FORM(X, op, type)							\
	X(fetch_##op##_small_##type, type, __sync_fetch_and_##op(p, 5))				\
	X(op##_small_fetch_##type, type, __sync_##op##_and_fetch(p, 5))				\
	X(op##_unused_##type, type, (__sync_fetch_and_##op(p, OPERAND(type)), 0))

#define FOR_EACH_OPERATOR(FORMS, X, type)							\
	FORMS(X, add, type) FORMS(X, sub, type) FORMS(X, and, type)				\
	FORMS(X, or, type) FORMS(X, xor, type) FORMS(X, nand, type)

#define FOR_EACH_INLINE_BUILTIN(X, type)							\
	FOR_EACH_BUILTIN(X, type)								\
	FOR_EACH_OPERATOR(FOR_EACH_INLINE_FORM, X, type)					\
	X(fetch_not_##type, type, __sync_fetch_and_xor(p, -1))					\
	X(not_fetch_##type, type, __sync_xor_and_fetch(p, -1))

#define FOR_EACH_BUILTIN(X, type)								\
	FOR_EACH_OPERATOR(FOR_EACH_FORM, X, type)						\
	X(exchange_##type, type, __atomic_exchange_n(p, OPERAND(type), __ATOMIC_SEQ_CST))	\
	X(cas_##type, type, __sync_val_compare_and_swap(p, 0, OPERAND(type)))			\
	X(bool_cas_##type, type, __sync_bool_compare_and_swap(p, 0, OPERAND(type)))		\
	X(c11_cas_##type, type, ({								\
		type zero = 0;									\
												\
		__atomic_compare_exchange_n(p, &zero, OPERAND(type), 0, __ATOMIC_SEQ_CST,	\
					    __ATOMIC_SEQ_CST);					\
	}))

#define DEFINE_OPERATION(name, type, expression)	\
	static uint64_t name(void *word)		\
	{						\
		type *p = word;				\
							\
		return expression;			\
	}

#define LIST_OPERATION(name, ...) { #name, name },

#endif /* RAS_TEST_BUILTINS_H */
