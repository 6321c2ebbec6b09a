// SPDX-License-Identifier: GPL-2.0
/*
 * The sweep over libras, by way of every function that updates a word.
 */
#include "kselftest_harness.h"
#include "builtins.h"
#include "ras.h"
#include "sweep.h"

RAS_DECLARE_RANGE(ras_library_range);
/* On MIPS every sequence reads this flag, and finds it in the GOT. */
extern int ras_sequences_on;
extern char got[] __asm__("_GLOBAL_OFFSET_TABLE_");

#define FOR_EACH_FUNCTION(X)							\
	FOR_EACH_BUILTIN(X, uint32_t)						\
	FOR_EACH_BUILTIN(X, uint16_t)						\
	FOR_EACH_BUILTIN(X, uint8_t)						\
	FOR_EACH_BUILTIN(X, uint64_t)						\
	X(load_64, uint64_t, __atomic_load_n(p, __ATOMIC_SEQ_CST))		\
	X(direct_load_64, uint64_t, ras_load64(p))				\
	X(store_64, uint64_t, (__atomic_store_n(p, 7, __ATOMIC_SEQ_CST), 0))	\
	X(test_and_set, char, __atomic_test_and_set(p, __ATOMIC_SEQ_CST))	\
	X(increment, long, InterlockedIncrement(p))				\
	X(decrement, long, InterlockedDecrement(p))				\
	X(exchange, long, InterlockedExchange(p, 7))				\
	X(exchange_add, long, InterlockedExchangeAdd(p, 7))			\
	X(compare_exchange, long, InterlockedCompareExchange(p, 7, 0))		\
	X(by_name_cas, uint32_t, named_cas(p, 0, 7))				\
	X(by_name_bool_cas, uint32_t, named_bool_cas(p, 0, 7))			\
	X(by_name_add_fetch, uint32_t, named_add_fetch(p, 7))

/* Its public caller would be the first to touch the GOT. */
uint64_t ras_load64(uint64_t *word);

/* GCC may turn a builtin into a call to one of its relatives. */
uint32_t named_cas(uint32_t *word, uint32_t old, uint32_t new)
	__asm__("__sync_val_compare_and_swap_4");
bool named_bool_cas(uint32_t *word, uint32_t old, uint32_t new)
	__asm__("__sync_bool_compare_and_swap_4");
uint32_t named_add_fetch(uint32_t *word, uint32_t addend)
	__asm__("__sync_add_and_fetch_4");

FOR_EACH_FUNCTION(DEFINE_OPERATION)

SWEEP_FIXTURE(sweep)

TEST_F_TIMEOUT(sweep, race_libras, 120)
{
	static const struct sweep_operation functions[] = { FOR_EACH_FUNCTION(LIST_OPERATION) };
	uintptr_t start = (uintptr_t)&ras_library_range + ras_library_range.offset;

	ASSERT_TRUE(ras_features() & RAS_HAS_SEQUENCES);
	sweep_run(&(struct sweep){
		.start = start,
		.end = start + ras_library_range.len,
		.granule = ras_library_range.granule,
		.operations = functions,
		.count = ARRAY_SIZE(functions),
#ifdef __mips__
		.other_data = { &ras_sequences_on, got, got + page_size() },
#endif
	}, variant->event, &self->score);
	EXPECT_TRUE(sweep_report(&self->score));
}

TEST_HARNESS_MAIN
