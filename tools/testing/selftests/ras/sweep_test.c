// SPDX-License-Identifier: GPL-2.0
/*
 * The sweep over this architecture's own scheme.
 */
#include "kselftest_harness.h"
#include "builtins.h"
#include "decode.h"
#include "schemes.h"
#include "sweep.h"

SWEEP_FIXTURE(sweep)

#if defined(__sh__)

#define FOR_EACH_SHAPE(X)									\
	FOR_EACH_INLINE_BUILTIN(X, uint8_t)							\
	FOR_EACH_INLINE_BUILTIN(X, uint16_t)							\
	FOR_EACH_INLINE_BUILTIN(X, uint32_t)							\
	X(test_and_set, char, __atomic_test_and_set(p, __ATOMIC_SEQ_CST))

FOR_EACH_SHAPE(DEFINE_OPERATION)

TEST_F_TIMEOUT(sweep, race_gusa, 120)
{
	static const struct sweep_operation shapes[] = { FOR_EACH_SHAPE(LIST_OPERATION) };

	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++) {
		const instruction_t *code = (const instruction_t *)shapes[i].call;

		/* From "mov #-length, r15" to the instruction that r0 points at. */
		while ((*code & 0xff80) != 0xef80)
			ASSERT_FALSE(decode((uintptr_t)code++).ends_path);
		sweep_run(&(struct sweep){
			.start = (uintptr_t)code,
			.end = (uintptr_t)(code + 2) - (int8_t)*code,
			.operations = &shapes[i],
			.count = 1,
		}, variant->event, &self->score);
	}
	EXPECT_TRUE(sweep_report(&self->score));
}

#elif defined(__arm__)

static uint64_t *old_value, *new_value;

static uint64_t cmpxchg(void *word)
{
	return !((int (*)(int, int, void *))KUSER_CMPXCHG)(0, OPERAND(int), word);
}

static uint64_t cmpxchg64(void *word)
{
	return !((int (*)(void *, void *, void *))KUSER_CMPXCHG64)(old_value, new_value, word);
}

TEST_F(sweep, race_kuser)
{
	REQUIRE_FEATURE(KUSER);
	old_value = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	new_value = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	*new_value = OPERAND(uint64_t);

	sweep_run(&(struct sweep){
		.start = KUSER_CMPXCHG,
		.end = KUSER_CMPXCHG + 32,
		.operations = &(struct sweep_operation){ "cmpxchg", cmpxchg },
		.count = 1,
	}, variant->event, &self->score);
	sweep_run(&(struct sweep){
		.start = KUSER_CMPXCHG64,
		.end = KUSER_CMPXCHG64 + 64,
		.operations = &(struct sweep_operation){ "cmpxchg64", cmpxchg64 },
		.count = 1,
		.other_data = { old_value, new_value },
	}, variant->event, &self->score);
	EXPECT_TRUE(sweep_report(&self->score));
}

#else

static uint64_t tst(void *word)
{
	return ((tst_t *)RAS_TST_ADDRESS)(word, OPERAND(uint32_t));
}

TEST_F(sweep, race_tst)
{
	map_tst();
	sweep_run(&(struct sweep){
		.start = RAS_TST_ADDRESS,
		.end = RAS_TST_ADDRESS + 64,
		.operations = &(struct sweep_operation){ "tst", tst },
		.count = 1,
	}, variant->event, &self->score);
	EXPECT_TRUE(sweep_report(&self->score));
}

#endif

TEST_HARNESS_MAIN
