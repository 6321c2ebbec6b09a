// SPDX-License-Identifier: GPL-2.0
/*
 * Every scheme against every kind of rival.
 */
#include <pthread.h>
#include <sys/mman.h>

#include "kselftest_harness.h"
#include "schemes.h"

static bool is_exact(const struct scheme *scheme, enum race_rivals rivals,
		     void (*disturb)(struct race_word *))
{
	return race_is_exact(&(struct race){
		.add = scheme->add,
		.disturb = disturb,
		.rivals = rivals,
		.scheme = scheme->name,
	});
}

SCHEME_FIXTURE(scheme)

TEST_F(scheme, race_threads)
{
	EXPECT_TRUE(is_exact(variant->scheme, RIVAL_THREADS, NULL));
}

TEST_F(scheme, race_processes)
{
	EXPECT_TRUE(is_exact(variant->scheme, RIVAL_PROCESSES, NULL));
}

TEST_F(scheme, race_signals)
{
	EXPECT_TRUE(is_exact(variant->scheme, RIVAL_SIGNALS, NULL));
}

static void drop_word(struct race_word *word)
{
	must(!madvise(word, page_size(), MADV_DONTNEED));
}

TEST_F(scheme, race_word_page_dropped)
{
	EXPECT_TRUE(is_exact(variant->scheme, RIVAL_THREADS, drop_word));
}

static void *code_page;

static void drop_code(struct race_word *word)
{
	must(!madvise(code_page, page_size(), MADV_DONTNEED));
}

TEST_F(scheme, race_code_page_dropped)
{
	code_page = page_of(variant->scheme->claim);
	EXPECT_TRUE(is_exact(variant->scheme, RIVAL_THREADS, drop_code));
}

TEST(race_only_while_registered)
{
	const struct race race = { .add = single_add, .scheme = "range" };

	REQUIRE_FEATURE(RANGES);
	EXPECT_TRUE(race_loses(&race));
	install(single_add, single_add_end, 0);
	EXPECT_TRUE(race_is_exact(&race));
	ASSERT_EQ(0, pr_ras(PR_RAS_PURGE, (uintptr_t)single_add,
			    single_add_end - (char *)single_add, 0));
	EXPECT_TRUE(race_loses(&race));
}

/* The C library's own atomics, on the architectures where they are sequences. */
#ifndef __mips__

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static bool mutex_add(struct race_word *word)
{
	must(!pthread_mutex_lock(&mutex));
	plain_add(word);
	must(!pthread_mutex_unlock(&mutex));
	return true;
}

/* One word, with a byte for the victim and a halfword for its rivals. */
static bool add_to_byte(struct race_word *word)
{
	if (__sync_add_and_fetch(&word->bytes[0], 1) == 0)
		word->lock++;
	return true;
}

static bool add_to_half(struct race_word *word)
{
	__sync_fetch_and_add(&word->halves[1], 1);
	return true;
}

FIXTURE(libc) {};
FIXTURE_TEARDOWN(libc) { }

FIXTURE_SETUP(libc)
{
	if (!has_feature(native_scheme.feature))
		SKIP(return, "no %s scheme", native_scheme.name);
}

TEST_F(libc, race_mutex)
{
	EXPECT_TRUE(race_is_exact(&(struct race){
		.add = mutex_add,
		.scheme = native_scheme.name,
	}));
}

TEST_F(libc, race_time_slices)
{
	EXPECT_TRUE(is_exact(&native_scheme, RIVAL_SPINNERS, NULL));
}

TEST_F(libc, race_lanes)
{
	const struct race race = {
		.add = add_to_byte,
		.rival_add = add_to_half,
		.total = sum_of_lanes,
		.scheme = native_scheme.name,
	};

	EXPECT_TRUE(race_is_exact(&race));
}

#endif

TEST_HARNESS_MAIN
