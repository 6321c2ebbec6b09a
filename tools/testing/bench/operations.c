// SPDX-License-Identifier: GPL-2.0
/*
 * Every atomic operation at every width, as an ordinary program has it. With the
 * argument "plain", the same work with no atomicity, which is the limit.
 */
#include <string.h>

#include "measure.h"

#define ORDER __ATOMIC_SEQ_CST

typedef uint64_t word_aligned_u64 __attribute__((aligned(4)));

#define ATOMIC_load(x, ...)	USE(__atomic_load_n(&(x), ORDER))
#define ATOMIC_store(x, v)	__atomic_store_n(&(x), v, ORDER)
#define ATOMIC_exchange(x, v)	USE(__atomic_exchange_n(&(x), v, ORDER))
#define ATOMIC_add(x, v)	USE(__atomic_fetch_add(&(x), v, ORDER))
#define ATOMIC_sub(x, v)	USE(__atomic_fetch_sub(&(x), v, ORDER))
#define ATOMIC_and(x, v)	USE(__atomic_fetch_and(&(x), v, ORDER))
#define ATOMIC_or(x, v)		USE(__atomic_fetch_or(&(x), v, ORDER))
#define ATOMIC_xor(x, v)	USE(__atomic_fetch_xor(&(x), v, ORDER))
#define ATOMIC_nand(x, v)	USE(__atomic_fetch_nand(&(x), v, ORDER))
#define ATOMIC_cas(x, v) \
	USE(__atomic_compare_exchange_n(&(x), &(typeof(x)){ v }, v, false, ORDER, ORDER))

#define REPLACE(x, new)		({ typeof(x) old = (x); (x) = (new); USE(old); })
#define PLAIN_load(x, ...)	USE(x)
#define PLAIN_store(x, v)	((x) = (v))
#define PLAIN_exchange(x, v)	REPLACE(x, v)
#define PLAIN_add(x, v)		REPLACE(x, old + (v))
#define PLAIN_sub(x, v)		REPLACE(x, old - (v))
#define PLAIN_and(x, v)		REPLACE(x, old & (v))
#define PLAIN_or(x, v)		REPLACE(x, old | (v))
#define PLAIN_xor(x, v)		REPLACE(x, old ^ (v))
#define PLAIN_nand(x, v)	REPLACE(x, ~(old & (v)))
#define PLAIN_cas(x, v)		USE((x) == (v) ? (ONCE(x) = (v), true) : false)

#define FOR_WIDTHS(F, op)				\
	F(op, 1, uint8_t, byte)				\
	F(op, 2, uint16_t, half)			\
	F(op, 4, uint32_t, word)			\
	F(op, 8, uint64_t, wide)			\
	F(op, 8at4, word_aligned_u64, odd_wide)

#define FOR_ALL(F)									\
	FOR_WIDTHS(F, load) FOR_WIDTHS(F, store) FOR_WIDTHS(F, exchange)		\
	FOR_WIDTHS(F, cas) FOR_WIDTHS(F, add) FOR_WIDTHS(F, sub) FOR_WIDTHS(F, and)	\
	FOR_WIDTHS(F, or) FOR_WIDTHS(F, xor) FOR_WIDTHS(F, nand)

static uint8_t byte;
static uint16_t half;
static uint32_t word;
static _Alignas(8) uint64_t wide;
static _Alignas(8) struct { uint32_t pad; word_aligned_u64 value; } odd;
#define odd_wide odd.value

/* Volatile, so that the compiler cannot fold it into any operation. */
static volatile uint64_t operand = 0x0123456789abcdef;

#define DEFINE_LOOP(name, type, statement)			\
	static __attribute__((noinline)) void name(long count)	\
	{							\
		type value __attribute__((unused)) = operand;	\
								\
		REPEAT(count, statement);			\
	}

#define DEFINE(op, width, type, object)						\
	DEFINE_LOOP(atomic_##op##_##width, type, ATOMIC_##op(object, value))	\
	DEFINE_LOOP(plain_##op##_##width, type, PLAIN_##op(object, value))

FOR_ALL(DEFINE)

#define DESCRIBE(op, width, ...) \
	{ #op "-" #width, atomic_##op##_##width, plain_##op##_##width },

static const struct operation {
	const char *name;
	void (*atomic)(long count);
	void (*plain)(long count);
} operations[] = { FOR_ALL(DESCRIBE) {} };

static void set_all(uint64_t value)
{
	byte = value;
	half = value;
	word = value;
	wide = value;
	odd_wide = value;
}

static uint64_t outcome_of(void (*loop)(long))
{
	set_all(0xfedc0000ffff5a5a);
	loop(3);
	return byte + half + (uint64_t)word + wide + odd_wide;
}

int main(int argc, char **argv)
{
	bool plain = argc > 1 && !strcmp(argv[1], "plain");

	become_threaded();
	for (const struct operation *op = operations; op->name; op++) {
		must(outcome_of(op->atomic) == outcome_of(op->plain));
		/* So that a compare-and-swap always matches, and always stores. */
		set_all(operand);
		report(op->name, plain ? op->plain : op->atomic);
	}
	return 0;
}
