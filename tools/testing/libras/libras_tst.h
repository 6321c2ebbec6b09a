/* SPDX-License-Identifier: GPL-2.0 */
/* libras's client of /dev/tst. Each test is a new process, with no set-up done. */
#ifndef LIBRAS_TST_H
#define LIBRAS_TST_H

#include <errno.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "libras_races.h"

static bool add_under_tst(struct race_word *word)
{
	if (ras_tst((int *)&word->lock))
		return false;
	plain_add(word);
	ONCE(word->lock) = 0;
	return true;
}

static bool tst_sets_once(void)
{
	int lock = 0;

	errno = EDOM;
	return ras_tst(&lock) == 0 && ras_tst(&lock) == 1 && lock == 1 && errno == EDOM;
}

TEST(race_tst_device)
{
	REQUIRE_FEATURE(TST);
	EXPECT_TRUE(tst_sets_once());
	ASSERT_TRUE(ras_tst_is_mapped());
	EXPECT_TRUE(race_is_exact(&(struct race){ .add = add_under_tst, .scheme = "tst" }));
}

TEST(tst_falls_back_if_open_fails)
{
	struct rlimit files;

	ASSERT_EQ(0, getrlimit(RLIMIT_NOFILE, &files));
	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &(struct rlimit){ 0, files.rlim_max }));
	EXPECT_TRUE(tst_sets_once());
	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &files));

	EXPECT_FALSE(ras_tst_is_mapped());
	EXPECT_TRUE(is_exact_without_restarts((struct race){ .add = add_under_tst }));
}

TEST(tst_leaves_a_mapping_at_its_address_alone)
{
	volatile int *page = mmap((void *)RAS_TST_ADDRESS, page_size(), PROT_READ | PROT_WRITE,
				  MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);

	ASSERT_EQ(RAS_TST_ADDRESS, (uintptr_t)page);
	*page = 42;
	EXPECT_TRUE(tst_sets_once());
	EXPECT_FALSE(ras_tst_is_mapped());
	EXPECT_EQ(42, *page);
}

#endif /* LIBRAS_TST_H */
