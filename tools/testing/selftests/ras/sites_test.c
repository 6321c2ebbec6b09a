// SPDX-License-Identifier: GPL-2.0
/*
 * Site tables: what the kernel accepts, and for how long it keeps them.
 */
#include "kselftest_harness.h"
#include "schemes.h"

/* Code that never runs. */
#define BASE		0x20000000
#define LEAK_LIMIT_KIB	100

/* Adds @count sites of four bytes, @stride apart. */
static long add_row(uintptr_t start, uint32_t count, uint32_t stride)
{
	size_t size = count * sizeof(struct ras_site) + 1;
	struct ras_site *table = map_pages(size / page_size() + 1, PROT_READ | PROT_WRITE,
					   MAP_PRIVATE);
	long result;

	for (uint32_t i = 0; i < count; i++)
		set_site(&table[i], start + i * stride, 4);
	result = pr_ras(PR_RAS_ADD_SITES, (uintptr_t)table, count, 0);
	munmap(table, size);
	return result;
}

static long add_pair(uintptr_t first, uint32_t first_len, uintptr_t second, uint32_t second_len)
{
	struct ras_site table[2];

	set_site(&table[0], first, first_len);
	set_site(&table[1], second, second_len);
	return pr_ras(PR_RAS_ADD_SITES, (uintptr_t)table, 2, 0);
}

static long drop(uintptr_t address)
{
	return pr_ras(PR_RAS_DROP_SITES, address, 0, 0);
}

static const char *listing(void)
{
	return read_file("/proc/self/ras");
}

static void map_code(size_t pages)
{
	must(mmap((void *)BASE, pages * page_size(), PROT_READ | PROT_EXEC,
		  MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == (void *)BASE);
}

FIXTURE(sites) {};
FIXTURE_TEARDOWN(sites) { }

FIXTURE_SETUP(sites)
{
	REQUIRE_FEATURE(RANGES);
}

TEST_F(sites, are_listed_and_dropped)
{
	ASSERT_EQ(0, add_pair(BASE + 1, 8, BASE + 8, 16 | RAS_SITE_TWO_STORES));
	ASSERT_EQ(0, pr_ras(PR_RAS_INSTALL, BASE, 4, 0));
	EXPECT_STREQ("20000000-20000004 0\n20000000-20000018 sites=2\n", listing());
	EXPECT_EQ(0, pr_ras(PR_RAS_PURGE_ALL, 0, 0, 0));
	EXPECT_STREQ("20000000-20000018 sites=2\n", listing());
	EXPECT_EQ(-ESRCH, drop(BASE + 24));
	EXPECT_EQ(0, drop(BASE + 23));
	EXPECT_STREQ("", listing());
}

TEST_F(sites, bad_tables_change_nothing)
{
	void *unreadable = map_pages(1, PROT_NONE, MAP_PRIVATE);

	EXPECT_EQ(-EINVAL, add_pair(BASE + 8, 4, BASE, 4));
	EXPECT_EQ(-EINVAL, add_pair(BASE, 9, BASE + 8, 4));
	EXPECT_EQ(-EINVAL, add_pair(BASE, 4, BASE + 8, 0));
	EXPECT_EQ(-EINVAL, add_pair(BASE, 4, BASE + 8, RAS_SITE_TWO_STORES));
	EXPECT_EQ(-EINVAL, add_pair(BASE, 4, BASE + 8, RAS_MAX_SITE_LEN + 1));
	EXPECT_EQ(-EINVAL, add_pair(BASE, 4, user_limit() - 4, 5));
	EXPECT_EQ(-EINVAL, add_pair(BASE, 4, -4, 8));
	EXPECT_EQ(-EFAULT, pr_ras(PR_RAS_ADD_SITES, (uintptr_t)unreadable, 1, 0));
	EXPECT_EQ(-EFAULT, pr_ras(PR_RAS_ADD_SITES, KERNEL_MEMORY, 1, 0));
	EXPECT_EQ(-EINVAL, pr_ras(PR_RAS_ADD_SITES, (uintptr_t)unreadable + 2, 1, 0));
	EXPECT_EQ(-EINVAL, pr_ras(PR_RAS_ADD_SITES, (uintptr_t)unreadable, 1, 8));
	EXPECT_EQ(-E2BIG, pr_ras(PR_RAS_ADD_SITES, (uintptr_t)unreadable, RAS_MAX_SITES + 1, 0));
	EXPECT_EQ(-EINVAL, pr_ras(PR_RAS_DROP_SITES, BASE, 1, 0));
	EXPECT_EQ(0, pr_ras(PR_RAS_ADD_SITES, 0, 0, 0));
	EXPECT_STREQ("", listing());
	EXPECT_EQ(0, add_pair(BASE, RAS_MAX_SITE_LEN, user_limit() - 4, 4));
}

TEST_F(sites, only_a_twin_may_overlap)
{
	ASSERT_EQ(0, add_pair(BASE, 4, BASE + 32, 4));
	EXPECT_EQ(0, add_pair(BASE, 4, BASE + 32, 4));
	EXPECT_EQ(-EEXIST, add_pair(BASE, 8, BASE + 32, 4));
	EXPECT_EQ(-EEXIST, add_pair(BASE + 8, 4, BASE + 16, 4));
	EXPECT_EQ(-EEXIST, add_pair(BASE - 8, 4, BASE + 64, 4));
	EXPECT_EQ(0, add_pair(BASE - 8, 4, BASE - 4, 4));
	EXPECT_STREQ("1ffffff8-20000000 sites=2\n20000000-20000024 sites=2\n", listing());
}

TEST_F_TIMEOUT(sites, limits, 120)
{
	struct ras_site site;

	ASSERT_EQ(0, add_row(BASE, RAS_MAX_SITES - 1, 4));
	EXPECT_EQ(-E2BIG, add_row(BASE - 8, 2, 4));
	EXPECT_EQ(0, add_row(BASE - 8, 1, 4));
	ASSERT_EQ(0, drop(BASE));
	for (int i = 1; i <= RAS_MAX_TABLES; i++) {
		set_site(&site, BASE + 4 * i, 4);
		ASSERT_EQ(i < RAS_MAX_TABLES ? 0 : -E2BIG,
			  pr_ras(PR_RAS_ADD_SITES, (uintptr_t)&site, 1, 0));
	}
}

TEST_F(sites, go_when_all_of_their_code_does)
{
	size_t page = page_size();

	map_code(4);
	ASSERT_EQ(0, add_row(BASE, 1, 0));
	ASSERT_EQ(0, add_row(BASE + page - 4, 1, 0));
	ASSERT_EQ(0, add_row(BASE + page, 2, page));
	ASSERT_EQ(0, add_row(BASE + 3 * page, 1, 0));
	ASSERT_EQ(0, munmap((void *)BASE, 2 * page));
	EXPECT_EQ(-ESRCH, drop(BASE));
	EXPECT_EQ(-ESRCH, drop(BASE + page - 4));
	EXPECT_EQ(0, drop(BASE + page));
	EXPECT_STRNE("", listing());
	map_code(4);
	EXPECT_STREQ("", listing());
}

TEST_F(sites, loading_for_ever_uses_no_more_memory)
{
	long before = kernel_memory();

	for (int i = 0; i < 300; i++) {
		map_code(1);
		ASSERT_EQ(0, add_row(BASE, 500, 8));
		ASSERT_EQ(0, add_row(BASE, 500, 8));
		ASSERT_EQ(-EEXIST, add_row(BASE, 400, 8));
		ASSERT_EQ(-EINVAL, add_row(BASE, 500, 2));
		ASSERT_EQ(0, munmap((void *)BASE, page_size()));
	}
	EXPECT_LT(kernel_memory() - before, LEAK_LIMIT_KIB);
}

TEST_F(sites, fork_shares_them_and_exec_drops_them)
{
	const long count = 200000, table_kib = count * sizeof(struct ras_site) / 1024;
	long empty = kernel_memory(), full;
	pid_t child;

	ASSERT_EQ(0, add_row(BASE, count, 8));
	full = kernel_memory();
	EXPECT_LT(full - empty, table_kib + LEAK_LIMIT_KIB);
	child = fork();
	if (!child) {
		must(kernel_memory() - full < table_kib / 4 && strstr(listing(), "sites=200000"));
		execl("/proc/self/exe", "has-no-table", NULL);
		_exit(1);
	}
	EXPECT_EQ(0, wait_for(child));
	EXPECT_EQ(0, drop(BASE));
	EXPECT_LT(kernel_memory() - empty, LEAK_LIMIT_KIB);
}

TEST_F(sites, race_range_around_one_has_the_last_word)
{
	unsigned long by_range = counter("range", NULL), by_site = counter("site", NULL);
	uint32_t entries = 0;

	protect("range", probe_load, probe_load_end);
	protect("site", (char *)probe_load + 4, probe_load_end);
	probe_load(&entries, map_pages(1, PROT_READ, MAP_PRIVATE));
	EXPECT_GT(counter("range", NULL), by_range);
	EXPECT_EQ(by_site, counter("site", NULL));
}

TEST_F(sites, race_only_while_added)
{
	const struct race race = { .add = single_add, .scheme = "site" };

	EXPECT_TRUE(race_loses(&race));
	site_scheme.set_up();
	ASSERT_EQ(0, pr_ras(PR_RAS_PURGE_ALL, 0, 0, 0));
	EXPECT_TRUE(race_is_exact(&race));
	ASSERT_EQ(0, drop((uintptr_t)single_add));
	EXPECT_TRUE(race_loses(&race));
}

int main(int argc, char **argv)
{
	if (!strcmp(argv[0], "has-no-table"))
		return !!*listing();
	return test_harness_run(argc, argv);
}
