/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What each entry point returns and leaves in memory, at every size and in every
 * lane. Included by the test of the sequences and by that of the fallbacks.
 */
#ifndef LIBRAS_RESULTS_H
#define LIBRAS_RESULTS_H

#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "libras_calls.h"

/* Between them these carry, borrow and change sign at each width. */
static const uint64_t samples[] = {
	0, 1, UINT64_MAX, 0x00000000ffffffff, 0x8000000080008080, 0x0123456789abcdef,
};

#define SAMPLES ARRAY_SIZE(samples)
#define GUARD	0xa5

#define model_add(a, b)		((a) + (b))
#define model_sub(a, b)		((a) - (b))
#define model_and(a, b)		((a) & (b))
#define model_or(a, b)		((a) | (b))
#define model_xor(a, b)		((a) ^ (b))
#define model_nand(a, b)	(~((a) & (b)))

/* The object is somewhere in the middle third; the rest must not change. */
static _Alignas(8) unsigned char arena[24];

static void *place(size_t offset, const void *value, size_t size)
{
	memset(arena, GUARD, sizeof(arena));
	return memcpy(arena + 8 + offset, value, size);
}

static bool arena_holds(size_t offset, const void *value, size_t size)
{
	unsigned char wanted[sizeof(arena)];

	memset(wanted, GUARD, sizeof(wanted));
	memcpy(wanted + 8 + offset, value, size);
	return !memcmp(arena, wanted, sizeof(arena));
}

static void check_call(struct __test_metadata *_metadata, const char *call, bool returned_right,
		       bool stored_right, uint64_t old, uint64_t operand)
{
	ASSERT_TRUE(returned_right && stored_right)
		TH_LOG("%s %s wrongly, with %#llx in memory and the operand %#llx", call,
		       returned_right ? "stored" : "returned", (unsigned long long)old,
		       (unsigned long long)operand);
}

/* @call finds @old at @object; it must return @result and leave @left. */
#define CHECK(call, result, left) do {						\
	__typeof__(old) wanted = (left);					\
	void *object = place(offset, &old, sizeof(old));			\
	bool returned_right = (call) == (__typeof__(old))(result);		\
										\
	check_call(_metadata, #call, returned_right,				\
		   arena_holds(offset, &wanted, sizeof(wanted)), old, operand);	\
} while (0)

#define CHECK_OPERATION(op, n)							\
	new = model_##op(old, operand);						\
	CHECK(lib__sync_fetch_and_##op##_##n(object, operand), old, new);	\
	CHECK(lib__sync_##op##_and_fetch_##n(object, operand), new, new);	\
	CHECK(lib__atomic_fetch_##op##_##n(object, operand, SEQ_CST), old, new); \
	CHECK(lib__atomic_##op##_fetch_##n(object, operand, SEQ_CST), new, new);

/* Narrow operands keep the sample's upper bits, which libras must ignore. */
#define DEFINE_RESULTS_TEST(n, type, reg)						\
static void check_size_##n(struct __test_metadata *_metadata, size_t offset,		\
			   type old, reg operand)					\
{											\
	bool match = old == (type)operand;						\
	reg desired = operand ^ (reg)0x5a5a5a5a5a5a5a5a;				\
	type new, expected = operand;							\
											\
	FOR_EACH_OPERATION(CHECK_OPERATION, n)						\
	CHECK(lib__sync_lock_test_and_set_##n(object, operand), old, operand);		\
	CHECK(lib__atomic_exchange_##n(object, operand, SEQ_CST), old, operand);	\
	CHECK(lib__atomic_load_##n(object, SEQ_CST), old, old);				\
	CHECK((lib__atomic_store_##n(object, operand, SEQ_CST), 0), 0, operand);	\
	CHECK((lib__sync_lock_release_##n(object), 0), 0, 0);				\
											\
	new = match ? desired : old;							\
	CHECK(lib__sync_val_compare_and_swap_##n(object, operand, desired), old, new);	\
	CHECK(lib__sync_bool_compare_and_swap_##n(object, operand, desired), match, new); \
	CHECK(lib__atomic_compare_exchange_##n(object, &expected, desired, SEQ_CST,	\
					       SEQ_CST), match, new);			\
	ASSERT_EQ(old, expected);							\
}											\
TEST(results_at_size_##n)								\
{											\
	errno = EDOM;									\
	for (size_t offset = 0; offset < 8; offset += (n) < 4 ? (n) : 4)	\
		for (size_t i = 0; i < SAMPLES * SAMPLES; i++)				\
			check_size_##n(_metadata, offset, samples[i / SAMPLES],		\
				       samples[i % SAMPLES]);				\
	EXPECT_EQ(EDOM, errno);								\
}

FOR_EACH_SIZE(DEFINE_RESULTS_TEST)

TEST(interlocked_results)
{
	const size_t offset = 4;

	for (size_t i = 0; i < SAMPLES * SAMPLES; i++) {
		long old = samples[i / SAMPLES], operand = samples[i % SAMPLES];
		unsigned long bits = old;

		CHECK(InterlockedIncrement(object), bits + 1, bits + 1);
		CHECK(InterlockedDecrement(object), bits - 1, bits - 1);
		CHECK(InterlockedExchange(object, operand), old, operand);
		CHECK(InterlockedExchangeAdd(object, operand), old, bits + operand);
		CHECK(InterlockedCompareExchange(object, 77, operand), old,
		      old == operand ? 77 : old);
	}
}

TEST(flag_is_set_once)
{
	const uint8_t clear = 0, set = __GCC_ATOMIC_TEST_AND_SET_TRUEVAL;

	for (size_t offset = 0; offset < 4; offset++) {
		void *flag = place(offset, &clear, 1);

		EXPECT_FALSE(lib__atomic_test_and_set(flag, SEQ_CST));
		lib__sync_synchronize();
		EXPECT_TRUE(lib__atomic_test_and_set(flag, SEQ_CST));
		EXPECT_TRUE(arena_holds(offset, &set, 1));
	}
}

/* Bytes that differ from one another, from GUARD and from another @seed's. */
static void fill(unsigned char *bytes, size_t size, int seed)
{
	for (size_t i = 0; i < size; i++)
		bytes[i] = 32 * seed + i % 31;
}

TEST(results_at_any_size_and_alignment)
{
	static const size_t sizes[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 16, 600 };
	unsigned char memory[616], wanted[616], a[600], b[600], got[600];

	for (size_t i = 0; i < 8 * ARRAY_SIZE(sizes); i++) {
		size_t size = sizes[i / 8], offset = 1 + i % 8;
		unsigned char *object = memory + offset;

		fill(a, size, 1);
		fill(b, size, 2);
		memset(memory, GUARD, sizeof(memory));
		memset(wanted, GUARD, sizeof(wanted));
		memcpy(wanted + offset, a, size);

		lib__atomic_store(size, object, a, SEQ_CST);
		ASSERT_EQ(0, memcmp(memory, wanted, sizeof(memory)));
		lib__atomic_load(size, object, got, SEQ_CST);
		ASSERT_EQ(0, memcmp(got, a, size));
		memset(got, 0, size);
		lib__atomic_exchange(size, object, b, got, SEQ_CST);
		ASSERT_TRUE(!memcmp(got, a, size) && !memcmp(object, b, size));
		lib__atomic_exchange(size, object, got, got, SEQ_CST);
		ASSERT_TRUE(!memcmp(got, b, size) && !memcmp(object, a, size));
		if (!size)
			continue;

		memcpy(got, a, size);
		got[size - 1]++;
		ASSERT_FALSE(lib__atomic_compare_exchange(size, object, got, b, SEQ_CST, SEQ_CST));
		ASSERT_TRUE(!memcmp(got, a, size) && !memcmp(object, a, size));
		ASSERT_TRUE(lib__atomic_compare_exchange(size, object, got, b, SEQ_CST, SEQ_CST));
		memcpy(wanted + offset, b, size);
		ASSERT_TRUE(!memcmp(got, a, size) && !memcmp(memory, wanted, sizeof(memory)));
	}
}

static uint64_t *protected_page;

static void unprotect_and_change(int signal, siginfo_t *info, void *context)
{
	/* The signal for an emulated sc has no address. */
	must(!info->si_addr || page_of(info->si_addr) == protected_page);
	must(!mprotect(protected_page, page_size(), PROT_READ | PROT_WRITE));
	protected_page[0] = UINT32_MAX;
	lib__atomic_store_8((char *)protected_page + 12, UINT32_MAX, SEQ_CST);
}

/* Neither the kernel's EFAULT nor a lock may come between the program and its SIGSEGV. */
TEST(wide_add_uses_the_fault_handlers_value)
{
	on_signal(SIGSEGV, unprotect_and_change, 0);
	for (size_t offset = 0; offset <= 12; offset += 12) {
		wide_t *wide;

		protected_page = map_pages(1, PROT_READ, MAP_PRIVATE);
		wide = (wide_t *)((char *)protected_page + offset);
		EXPECT_EQ(UINT32_MAX, lib__atomic_fetch_add_8(wide, 1, SEQ_CST));
		EXPECT_EQ(1ULL << 32, lib__atomic_load_8(wide, SEQ_CST));
	}
}

TEST(lock_free_sizes)
{
	bool has_sites = ras_features() & RAS_HAS_SEQUENCES;
	char *page_end = (char *)page_of(arena) + page_size();

	for (size_t size = 1; size <= 16; size++)
		EXPECT_EQ(size <= 8, lib__atomic_is_lock_free(size, arena));
	EXPECT_TRUE(lib__atomic_is_lock_free(4, NULL));
	EXPECT_EQ(has_sites || _Alignof(uint64_t) == 8, lib__atomic_is_lock_free(8, NULL));
	EXPECT_EQ(has_sites, lib__atomic_is_lock_free(8, page_end - 4));
	EXPECT_EQ(has_sites, lib__atomic_is_lock_free(3, page_end - 1));
	EXPECT_TRUE(lib__atomic_is_lock_free(2, arena + 2));
	EXPECT_FALSE(lib__atomic_is_lock_free(4, arena + 2));
	EXPECT_FALSE(lib__atomic_is_lock_free(7, arena + 2));
}

#endif /* LIBRAS_RESULTS_H */
