// SPDX-License-Identifier: GPL-2.0
/*
 * The sweep over every site of libras.
 */
#include "kselftest_harness.h"
#include "builtins.h"
#include "libras_calls.h"
#include "sweep.h"

/* X(function, arguments after the object) */
#define FOR_BOTH_RESULTS(op, X, n, reg)						\
	X(lib__sync_fetch_and_##op##_##n, OPERAND(reg))				\
	X(lib__sync_##op##_and_fetch_##n, OPERAND(reg))

#define FOR_EACH_UPDATE(X, n, type, reg)					\
	FOR_EACH_OPERATION(FOR_BOTH_RESULTS, X, n, reg)				\
	X(lib__sync_lock_test_and_set_##n, OPERAND(reg))			\
	X(lib__sync_val_compare_and_swap_##n, 0, OPERAND(reg))			\
	X(lib__sync_bool_compare_and_swap_##n, 0, OPERAND(reg))			\
	X(lib__atomic_compare_exchange_##n, (type[]) { 0 }, OPERAND(reg), SEQ_CST, SEQ_CST)

#define FOR_EACH_WITH_A_RESULT(X)						\
	FOR_EACH_UPDATE(X, 1, uint8_t, uint32_t)				\
	FOR_EACH_UPDATE(X, 2, uint16_t, uint32_t)				\
	FOR_EACH_UPDATE(X, 4, uint32_t, uint32_t)				\
	FOR_EACH_UPDATE(X, 8, uint64_t, uint64_t)				\
	X(lib__atomic_load_8, SEQ_CST)						\
	X(lib__atomic_test_and_set, SEQ_CST)					\
	X(InterlockedIncrement)							\
	X(InterlockedDecrement)							\
	X(InterlockedCompareExchange, 7, 0)

#define FOR_EACH_WITHOUT(X)							\
	X(lib__atomic_store_8, OPERAND(uint64_t), SEQ_CST)			\
	X(lib__sync_lock_release_8)

#define DEFINE_CALL(function, ...)						\
	static uint64_t call_##function(void *word)				\
	{									\
		return function(word, ##__VA_ARGS__);				\
	}

#define DEFINE_VOID_CALL(function, ...)						\
	static uint64_t call_##function(void *word)				\
	{									\
		function(word, ##__VA_ARGS__);					\
		return 0;							\
	}

FOR_EACH_WITH_A_RESULT(DEFINE_CALL)
FOR_EACH_WITHOUT(DEFINE_VOID_CALL)

#define LIST_FUNCTION(function, ...) { function, { #function, call_##function } },

/* On ARM, the public name has a site for an object in one page, and goes here for the rest. */
#ifdef __arm__
bool ras_c11_cas_8(volatile void *object, uint64_t *expected, uint64_t desired);
#define FOR_EACH_INTERNAL(X) X(ras_c11_cas_8, &(uint64_t){ 0 }, OPERAND(uint64_t))
#else
#define FOR_EACH_INTERNAL(X)
#endif

FOR_EACH_INTERNAL(DEFINE_CALL)

static const struct function {
	const void *entry;
	struct sweep_operation operation;
} functions[] = {
	FOR_EACH_WITH_A_RESULT(LIST_FUNCTION)
	FOR_EACH_WITHOUT(LIST_FUNCTION)
	FOR_EACH_INTERNAL(LIST_FUNCTION)
};

static const struct function *function_with(const struct ras_site *site)
{
	for (size_t i = 0; i < ARRAY_SIZE(functions); i++) {
		if (site_of(functions[i].entry) == site)
			return &functions[i];
	}
	return NULL;
}

SWEEP_FIXTURE(sweep)

TEST_F_TIMEOUT(sweep, race_libras, 120)
{
	ASSERT_TRUE(ras_features() & RAS_HAS_SEQUENCES);
	ASSERT_EQ(ARRAY_SIZE(functions), LIBRAS_SITE_COUNT);
	for (int i = 0; i < LIBRAS_SITE_COUNT; i++) {
		const struct ras_site *site = &LIBRAS_SITES[i];
		const struct function *function = function_with(site);
		struct sweep sweep = {
			.start = site_start(site),
			.end = site_end(site),
			.count = 1,
			.word_only = true,
		};
		bool splits;

		ASSERT_NE(NULL, function);
		sweep.operations = &function->operation;
		splits = site->len & RAS_SITE_TWO_STORES || function->entry == lib__atomic_load_8;
		/* Only a fault can tell one page from two. */
		if (!splits || variant->event == SWEEP_FAULT)
			sweep_run(&sweep, variant->event, &self->score);
		sweep.across_pages = true;
		if (splits)
			sweep_run(&sweep, variant->event, &self->score);
	}
	EXPECT_TRUE(sweep_report(&self->score));
}

TEST_HARNESS_MAIN
