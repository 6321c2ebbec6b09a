// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The __sync_* and __atomic_* functions that GCC calls, but for the few that
 * are sequences themselves: those are named in exports.h.
 *
 * Every read-modify-write is sequentially consistent, so it can ignore the
 * memory order that follows its other arguments, and serve both families.
 */
#include <stddef.h>

#include "internal.h"

/*
 * GCC passes a narrow operand with its sign extended or not, depending on the
 * route to the call. So it is taken as a whole register, and cut to size here.
 */
#define operand1_t uint32_t
#define operand2_t uint32_t
#define operand4_t uint32_t
#define operand8_t uint64_t

#define value1_t uint8_t
#define value2_t uint16_t
#define value4_t uint32_t
#define value8_t uint64_t

static bool is_aligned(const volatile void *object, size_t size)
{
	return !((uintptr_t)object & (size - 1));
}

/* Such an object could span two words or two pages, and so take two stores. */
static void require_alignment(const volatile void *object, size_t alignment)
{
	if (!is_aligned(object, alignment))
		ras_die("misaligned atomic object");
}

/* Compare and swap a byte or halfword through the word that holds it. */
static uint32_t cas_lane(volatile void *lane, size_t size, uint32_t expected, uint32_t desired)
{
	volatile uint32_t *word = (volatile uint32_t *)((uintptr_t)lane & ~3UL);
	unsigned int offset = (uintptr_t)lane & 3;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
	unsigned int shift = 8 * (4 - size - offset);
#else
	unsigned int shift = 8 * offset;
#endif
	uint32_t mask = ((1U << 8 * size) - 1) << shift, others, found = *word;

	require_alignment(lane, size);
	/* A change to a neighbour is no reason to fail. */
	do {
		others = found & ~mask;
		found = ras_cas32(word, others | expected << shift, others | desired << shift);
	} while ((found & ~mask) != others);
	return (found & mask) >> shift;
}

static uint8_t cas_1(volatile uint8_t *object, uint32_t expected, uint32_t desired)
{
	return cas_lane(object, sizeof(*object), (uint8_t)expected, (uint8_t)desired);
}
EXPORT_AS(cas_1, __sync_val_compare_and_swap_1);

static uint16_t cas_2(volatile uint16_t *object, uint32_t expected, uint32_t desired)
{
	return cas_lane(object, sizeof(*object), (uint16_t)expected, (uint16_t)desired);
}
EXPORT_AS(cas_2, __sync_val_compare_and_swap_2);

#define cas_4 ras_cas32

static uint64_t cas_8(volatile uint64_t *object, uint64_t expected, uint64_t desired)
{
	require_alignment(object, _Alignof(uint64_t));
	return ras_cas64(object, expected, desired);
}
EXPORT_AS(cas_8, __sync_val_compare_and_swap_8);

#define DEFINE_BOOLEAN_CAS(n)								\
static bool bool_cas_##n(volatile value##n##_t object[], operand##n##_t expected,	\
			 operand##n##_t desired)					\
{											\
	return cas_##n(object, expected, desired) == (value##n##_t)expected;		\
}											\
static bool c11_cas_##n(volatile value##n##_t object[], value##n##_t expected[],		\
			operand##n##_t desired)						\
{											\
	value##n##_t wanted = *expected, found = cas_##n(object, wanted, desired);	\
											\
	if (found != wanted)								\
		*expected = found;							\
	return found == wanted;								\
}											\
EXPORT_AS(bool_cas_##n, __sync_bool_compare_and_swap_##n);				\
EXPORT_AS(c11_cas_##n, __atomic_compare_exchange_##n)

DEFINE_BOOLEAN_CAS(1);
DEFINE_BOOLEAN_CAS(2);
#ifndef BOOLEAN_CAS_SEQUENCES
DEFINE_BOOLEAN_CAS(4);
#endif
DEFINE_BOOLEAN_CAS(8);

#define apply_add(old, operand)		((old) + (operand))
#define apply_sub(old, operand)		((old) - (operand))
#define apply_and(old, operand)		((old) & (operand))
#define apply_or(old, operand)		((old) | (operand))
#define apply_xor(old, operand)		((old) ^ (operand))
#define apply_nand(old, operand)	(~((old) & (operand)))
#define apply_exchange(old, operand)	((void)(old), (operand))

/* The first read may be torn; it is only a guess, which the swap checks. */
#define DEFINE_CAS_LOOP(op, n)								\
static value##n##_t fetch_##op##_##n(volatile value##n##_t object[], operand##n##_t operand) \
{											\
	value##n##_t old, found = *object;						\
											\
	do {										\
		old = found;								\
		found = cas_##n(object, old, apply_##op(old, operand));			\
	} while (found != old);								\
	return old;									\
}

#define EXPORT_ARITHMETIC(op, n)							\
static value##n##_t op##_fetch_##n(volatile value##n##_t object[], operand##n##_t operand) \
{											\
	return apply_##op(fetch_##op##_##n(object, operand), operand);			\
}											\
EXPORT_AS(fetch_##op##_##n, __sync_fetch_and_##op##_##n);				\
EXPORT_AS(fetch_##op##_##n, __atomic_fetch_##op##_##n);					\
EXPORT_AS(op##_fetch_##n, __sync_##op##_and_fetch_##n);					\
EXPORT_AS(op##_fetch_##n, __atomic_##op##_fetch_##n)

#define DEFINE_ARITHMETIC(op, n)							\
	DEFINE_CAS_LOOP(op, n)								\
	EXPORT_ARITHMETIC(op, n)

#define DEFINE_BITWISE(n)								\
	DEFINE_ARITHMETIC(and, n);							\
	DEFINE_ARITHMETIC(or, n);							\
	DEFINE_ARITHMETIC(xor, n);							\
	DEFINE_ARITHMETIC(nand, n)

#define DEFINE_UPDATES(n)								\
	DEFINE_BITWISE(n);								\
	DEFINE_ARITHMETIC(add, n);							\
	DEFINE_ARITHMETIC(sub, n);							\
	DEFINE_CAS_LOOP(exchange, n)							\
	EXPORT_AS(fetch_exchange_##n, __sync_lock_test_and_set_##n);			\
	EXPORT_AS(fetch_exchange_##n, __atomic_exchange_##n)

DEFINE_UPDATES(1);
DEFINE_UPDATES(2);
DEFINE_UPDATES(8);
DEFINE_BITWISE(4);

static uint32_t fetch_sub_4(volatile uint32_t *object, uint32_t operand)
{
	return ras_fetch_add32(object, -operand);
}
EXPORT_ARITHMETIC(sub, 4);

static void barrier_for(int order)
{
	if (order != __ATOMIC_RELAXED)
		ras_barrier();
}

#define DEFINE_LOAD_AND_STORE(n)							\
static value##n##_t load_##n(volatile value##n##_t object[], int order)			\
{											\
	value##n##_t value;								\
											\
	barrier_for(order);								\
	value = *object;								\
	barrier_for(order);								\
	return value;									\
}											\
static void store_##n(volatile value##n##_t object[], operand##n##_t value, int order)	\
{											\
	barrier_for(order);								\
	*object = value;								\
	barrier_for(order);								\
}

DEFINE_LOAD_AND_STORE(1)
DEFINE_LOAD_AND_STORE(2)
DEFINE_LOAD_AND_STORE(4)

static uint64_t load_8(volatile uint64_t *object, int order)
{
	return is_aligned(object, sizeof(*object)) ? ras_load64(object) : cas_8(object, 0, 0);
}

static void store_8(volatile uint64_t *object, uint64_t value, int order)
{
	fetch_exchange_8(object, value);
}

#define EXPORT_LOAD_AND_STORE(n)							\
static void release_##n(volatile value##n##_t lock[])					\
{											\
	store_##n(lock, 0, __ATOMIC_RELEASE);						\
}											\
EXPORT_AS(load_##n, __atomic_load_##n);							\
EXPORT_AS(store_##n, __atomic_store_##n);						\
EXPORT_AS(release_##n, __sync_lock_release_##n)

EXPORT_LOAD_AND_STORE(1);
EXPORT_LOAD_AND_STORE(2);
EXPORT_LOAD_AND_STORE(4);
EXPORT_LOAD_AND_STORE(8);

static bool test_and_set(volatile uint8_t *flag)
{
	return fetch_exchange_1(flag, __GCC_ATOMIC_TEST_AND_SET_TRUEVAL);
}
EXPORT_AS(test_and_set, __atomic_test_and_set);

static void synchronize(void)
{
	ras_barrier();
}
EXPORT_AS(synchronize, __sync_synchronize);

static bool is_lock_free(size_t size, const volatile void *object)
{
	if (!is_aligned(object, size))
		return false;
	/* NULL stands for any object of the type, and SuperH aligns those to 4. */
	if (size == 8)
		return (object || _Alignof(uint64_t) == 8) && ras_cas64_is_lock_free();
	return size == 1 || size == 2 || size == 4;
}
EXPORT_AS(is_lock_free, __atomic_is_lock_free);
