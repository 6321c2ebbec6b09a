// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Atomic minimum and maximum. GCC has no such builtins, but LLVM calls these on ARM. */
#include "export.h"
#include "sequences.h"

/*
 * The operand comes as a whole @argument, which LLVM may not have extended. The first
 * read is only a guess, and the swap checks it, even if the value is to stay.
 */
#define DEFINE_EXTREME(name, n, bits, argument, sign, beats)				\
static uint##bits##_t name##_##n(volatile void *object, argument operand)		\
{											\
	typedef uint##bits##_t __attribute__((__aligned__((n) < 4 ? (n) : 4))) stored_t;\
	uint##bits##_t old = *(volatile stored_t *)object;				\
	sign##bits##_t value = operand, best;						\
											\
	do {										\
		best = old;								\
		if (value beats best)							\
			best = value;							\
	} while (!ras_c11_cas_##n(object, &old, best));					\
	return old;									\
}											\
EXPORT_WEAK_AS(name##_##n, __sync_fetch_and_##name##_##n)

#define DEFINE_WIDTH(n, bits, argument)							\
	DEFINE_EXTREME(min, n, bits, argument, int, <);					\
	DEFINE_EXTREME(max, n, bits, argument, int, >);					\
	DEFINE_EXTREME(umin, n, bits, argument, uint, <);				\
	DEFINE_EXTREME(umax, n, bits, argument, uint, >)

DEFINE_WIDTH(1, 8, uint32_t);
DEFINE_WIDTH(2, 16, uint32_t);
DEFINE_WIDTH(4, 32, uint32_t);
DEFINE_WIDTH(8, 64, uint64_t);
