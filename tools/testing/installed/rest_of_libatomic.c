// SPDX-License-Identifier: GPL-2.0
/* What libatomic has besides integers: other sizes, C11's real functions, floating point. */
#include <fenv.h>
#include <stdatomic.h>
#include <string.h>

#include "check.h"

/* The first three bytes count, and any others repeat them, so a torn copy shows. */
static void fill(uint8_t *bytes, size_t size, uint32_t count)
{
	for (size_t i = 0; i < size; i++)
		bytes[i] = count >> i % 3 * 8;
}

#define OBJECT(size)							\
	struct bytes##size {						\
		uint8_t at[size];					\
	};								\
	static _Atomic struct bytes##size object##size;			\
									\
	static bool step##size(void)					\
	{								\
		struct bytes##size seen = object##size, next;		\
									\
		fill(next.at, size, (seen.at[0] | seen.at[1] << 8 | seen.at[2] << 16) + 1); \
		return atomic_compare_exchange_strong(&object##size, &seen, next); \
	}								\
									\
	static bool is_exact##size(uint32_t steps)			\
	{								\
		struct bytes##size expected, zero = {}, seen;		\
									\
		fill(expected.at, size, steps);				\
		seen = atomic_exchange(&object##size, zero);		\
		if (memcmp(&seen, &expected, size))			\
			return false;					\
		object##size = expected;				\
		seen = object##size;					\
		return !memcmp(&seen, &expected, size);			\
	}								\
									\
	static const struct race race##size = {				\
		.name = "object_of_" #size "_bytes",			\
		.rivals = THREADS,					\
		.step = step##size,					\
		.is_exact = is_exact##size,				\
	}

OBJECT(3);
OBJECT(12);
OBJECT(16);

/* The parentheses keep the macros of the same names away. */
static void check_real_functions(void)
{
	static atomic_flag flag = ATOMIC_FLAG_INIT;
	bool right = !(atomic_flag_test_and_set)(&flag);

	(atomic_thread_fence)(memory_order_seq_cst);
	right &= (atomic_flag_test_and_set_explicit)(&flag, memory_order_acquire);
	(atomic_flag_clear)(&flag);
	right &= !atomic_flag_test_and_set(&flag);
	right &= (atomic_flag_test_and_set)(&flag);
	(atomic_signal_fence)(memory_order_seq_cst);
	(atomic_flag_clear_explicit)(&flag, memory_order_release);
	right &= !(atomic_flag_test_and_set_explicit)(&flag, memory_order_relaxed);
	right &= atomic_flag_test_and_set(&flag);
	check(right, "real_functions_of_c11");
}

static _Atomic double sum;

static bool add_double(void)
{
	sum += 1.5;
	return true;
}

static bool sum_is_exact(uint32_t steps)
{
	return sum == steps * 1.5;
}

static void check_float(void)
{
	static _Atomic float value = 3;

	value /= 2;
	check(value == 1.5f, "float_divides");
#if defined(__mips_hard_float) || defined(__ARM_FP) || defined(__SH_FPU_ANY__)
	feclearexcept(FE_ALL_EXCEPT);
	value /= 0.0f;
	check(fetestexcept(FE_ALL_EXCEPT) == FE_DIVBYZERO, "float_raises_its_exception");
#endif
}

int main(void)
{
	check_control(THREADS);
	check_race(&race3);
	check_race(&race12);
	check_race(&race16);
	check(!atomic_is_lock_free(&object12), "large_object_is_not_lock_free");
	check_real_functions();
	check_race(&(struct race){ "add_to_a_double", THREADS, NULL, add_double, sum_is_exact,
				   WIDE });
	check_float();
	return checks_done();
}
