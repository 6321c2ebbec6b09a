// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A twin in C for each function of sequences.S, which jumps here if the sites
 * are not registered. All are loops on compare-and-swap.
 *
 * Sites exist only on a uniprocessor kernel. There a fallback of up to four
 * bytes and a sequence can meet on one word only across a context switch or a
 * signal, and either of these makes both start again. So the two may be mixed.
 */
#include "native.h"
#include "process.h"
#include "setup.h"
#include "wide.h"

#pragma GCC visibility push(hidden)
/* Only assembly calls these. */
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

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
/* So that ARM does not use ldrd, which needs a multiple of eight. */
typedef uint64_t __attribute__((__aligned__(4))) value8_t;

static inline bool try_cas_4(volatile uint32_t *word, uint32_t expected, uint32_t desired)
{
	struct ras_sigset signals;
	bool stored;

	if (!ARCH_EMULATES_LLSC || ras_kernel_features())
		return ras_fallback_try_cas32(word, expected, desired);

	/* A stock kernel's emulated sc succeeds even after a handler has changed the word. */
	ras_block_signals(&signals);
	stored = ras_fallback_try_cas32(word, expected, desired);
	ras_restore_signals(&signals);
	return stored;
}

/* A byte or halfword goes through the word that holds it. */
static inline bool try_cas_lane(volatile void *lane, unsigned int size, uint32_t expected,
				uint32_t desired)
{
	volatile uint32_t *word = (volatile uint32_t *)((uintptr_t)lane & ~3UL);
	unsigned int offset = (uintptr_t)lane & 3;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
	unsigned int shift = 8 * (4 - size - offset);
#else
	unsigned int shift = 8 * offset;
#endif
	uint32_t others = *word & ~(((1U << 8 * size) - 1) << shift);

	if (offset & (size - 1))
		ras_die("misaligned atomic object");
	return try_cas_4(word, others | expected << shift, others | desired << shift);
}

static inline bool try_cas_1(volatile uint8_t *object, uint8_t expected, uint8_t desired)
{
	return try_cas_lane(object, sizeof(*object), expected, desired);
}

static inline bool try_cas_2(volatile uint16_t *object, uint16_t expected, uint16_t desired)
{
	return try_cas_lane(object, sizeof(*object), expected, desired);
}

/* Whether a swap of eight bytes is so cheap as to be worth trying on the spot. */
#ifdef NATIVE_CAS64
#define can_try_cas64(object) has_cas64((uintptr_t)(object))
#else
#define can_try_cas64(...) false
#define try_cas64(...) false
#endif

/* @expected may come of a torn read; it is only a guess, which the swap checks. */
static inline __attribute__((__always_inline__))
bool try_cas_8(volatile void *object, uint64_t expected, uint64_t desired)
{
	if (can_try_cas64(object))
		return try_cas64(object, expected, desired);
	return ras_fallback_val_cas_8(object, expected, desired) == expected;
}

#define DEFINE_UPDATE(name, n, formula, result)							\
value##n##_t ras_fallback_##name##_##n(volatile value##n##_t object[], operand##n##_t operand)	\
{												\
	value##n##_t old, new;									\
												\
	do {											\
		old = *object;									\
		new = formula;									\
	} while (!try_cas_##n(object, old, new));						\
	return result;										\
}

#define DEFINE_OPERATION(op, n, formula)							\
	DEFINE_UPDATE(fetch_##op, n, formula, old)						\
	DEFINE_UPDATE(op##_fetch, n, formula, new)

#define DEFINE_ANY_WIDTH(n)									\
DEFINE_OPERATION(add, n, old + operand)								\
DEFINE_OPERATION(sub, n, old - operand)								\
DEFINE_OPERATION(and, n, old & operand)								\
DEFINE_OPERATION(or, n, old | operand)								\
DEFINE_OPERATION(xor, n, old ^ operand)								\
DEFINE_OPERATION(nand, n, ~(old & operand))							\
DEFINE_UPDATE(exchange, n, operand, old)							\
bool ras_fallback_bool_cas_##n(volatile value##n##_t object[], operand##n##_t expected,		\
			       operand##n##_t desired)						\
{												\
	return ras_fallback_val_cas_##n(object, expected, desired) == (value##n##_t)expected;	\
}												\
bool ras_fallback_c11_cas_##n(volatile value##n##_t object[], value##n##_t expected[],		\
			      operand##n##_t desired)						\
{												\
	value##n##_t wanted = *expected, found;							\
												\
	if ((n) == 8 && can_try_cas64(object) &&						\
	    try_cas64((volatile void *)object, wanted, desired))				\
		return true;									\
	found = ras_fallback_val_cas_##n(object, wanted, desired);				\
	if (found != wanted)									\
		*expected = found;								\
	return found == wanted;									\
}												\
void ras_fallback_clear_##n(volatile value##n##_t object[])					\
{												\
	ras_fallback_store_##n(object, 0, __ATOMIC_SEQ_CST);					\
}

static inline void barrier_for(int order)
{
	if (order != __ATOMIC_RELAXED)
		ras_fallback_barrier();
}

#define DEFINE_NARROW(n)									\
value##n##_t ras_fallback_val_cas_##n(volatile value##n##_t object[], uint32_t expected,	\
				      uint32_t desired)						\
{												\
	value##n##_t found;									\
												\
	do {											\
		found = *object;								\
		if (found != (value##n##_t)expected) {						\
			ras_fallback_barrier();							\
			break;									\
		}										\
	} while (!try_cas_##n(object, found, desired));						\
	return found;										\
}												\
value##n##_t ras_fallback_load_##n(volatile value##n##_t object[], int order)			\
{												\
	value##n##_t value;									\
												\
	barrier_for(order);									\
	value = *object;									\
	barrier_for(order);									\
	return value;										\
}												\
void ras_fallback_store_##n(volatile value##n##_t object[], uint32_t value, int order)		\
{												\
	barrier_for(order);									\
	*object = value;									\
	barrier_for(order);									\
}												\
DEFINE_ANY_WIDTH(n)

DEFINE_NARROW(1)
DEFINE_NARROW(2)
DEFINE_NARROW(4)

void ras_fallback_store_8(volatile value8_t *object, uint64_t value, int order)
{
	while (!try_cas_8(object, *object, value))
		;
}

DEFINE_ANY_WIDTH(8)

bool ras_fallback_test_and_set(volatile uint8_t *flag)
{
	return ras_fallback_exchange_1(flag, __GCC_ATOMIC_TEST_AND_SET_TRUEVAL);
}

uint32_t ras_fallback_increment(volatile uint32_t *word)
{
	return ras_fallback_add_fetch_4(word, 1);
}

uint32_t ras_fallback_decrement(volatile uint32_t *word)
{
	return ras_fallback_sub_fetch_4(word, 1);
}

uint32_t ras_fallback_interlocked_cas(volatile uint32_t *word, uint32_t desired, uint32_t expected)
{
	return ras_fallback_val_cas_4(word, expected, desired);
}

void ras_fallback_fence(void)
{
	ras_fallback_barrier();
}
