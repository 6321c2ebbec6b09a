// SPDX-License-Identifier: GPL-2.0
/*
 * How long a site table lasts, as its code and data are unmapped and replaced.
 */
#include "kselftest_harness.h"
#include "schemes.h"

/* Two pages of text, each with a copy of the test's sequences, and then one of data. */
#define BASE		((char *)0x20000000)
#define TEXT_PAGES	2
#define DATA		TEXT_PAGES
#define PAGES		(DATA + 1)
#define SITES		(2 * TEXT_PAGES)
#define ANY_USE		(PROT_READ | PROT_WRITE | PROT_EXEC)

#define OFFSET(label)	((const char *)(label) - (const char *)single_add)

static char *page(int number)
{
	return BASE + number * page_size();
}

static void map_at(int number, int prot, int flags, int file)
{
	must(mmap(page(number), page_size(), prot, MAP_PRIVATE | MAP_FIXED | flags, file,
		  file < 0 ? 0 : number * page_size()) == page(number));
}

static void copy_page(char *to, const void *from)
{
	memcpy(to, from, page_size());
	__builtin___clear_cache(to, to + page_size());
}

static void map_code(int number)
{
	map_at(number, ANY_USE, MAP_ANONYMOUS, -1);
	copy_page(page(number), single_add);
}

static void unmap(int number)
{
	must(!munmap(page(number), page_size()));
}

static long add_table(struct ras_site *table)
{
	for (int i = 0; i < TEXT_PAGES; i++) {
		set_site(&table[2 * i], (uintptr_t)page(i), OFFSET(single_add_end));
		set_site(&table[2 * i + 1], (uintptr_t)page(i) + OFFSET(probe_load),
			 probe_load_end - (char *)probe_load);
	}
	return pr_ras(PR_RAS_ADD_SITES, (uintptr_t)table, SITES, 0);
}

/* As a just-in-time compiler would. */
static void add_by_hand(void)
{
	struct ras_site table[SITES];

	for (int i = 0; i < TEXT_PAGES; i++)
		map_code(i);
	must(!add_table(table));
}

/* As a dynamic linker would. */
static void load_object(void)
{
	int file = memfd_create("object", 0);

	for (int i = 0; i < PAGES; i++) {
		must(write(file, single_add, page_size()) == page_size());
		map_at(i, i == DATA ? PROT_READ | PROT_WRITE : PROT_READ | PROT_EXEC, 0, file);
	}
	close(file);
	must(!add_table((struct ras_site *)page(DATA)));
}

/* Whether a page fault restarts the probe in that page. */
static bool restarts_in(int number)
{
	typeof(probe_load) *probe = (void *)(page(number) + OFFSET(probe_load));
	uint32_t entries = 0;

	probe(&entries, map_pages(1, PROT_READ, MAP_PRIVATE));
	return entries > 1;
}

static bool has_table(void)
{
	return *read_file("/proc/self/ras");
}

static void by_mremap(int number)
{
	char *copy = map_pages(1, ANY_USE, MAP_PRIVATE);

	copy_page(copy, page(number));
	must(mremap(copy, page_size(), page_size(), MREMAP_MAYMOVE | MREMAP_FIXED,
		    page(number)) == page(number));
}

static void by_munmap_and_mmap(int number)
{
	unmap(number);
	map_code(number);
}

FIXTURE(replaced) {};
FIXTURE_VARIANT(replaced) { void (*replace)(int number); };
FIXTURE_VARIANT_ADD(replaced, mremap) { by_mremap };
FIXTURE_VARIANT_ADD(replaced, mmap) { map_code };
FIXTURE_VARIANT_ADD(replaced, munmap) { by_munmap_and_mmap };
FIXTURE_TEARDOWN(replaced) { }

FIXTURE_SETUP(replaced)
{
	REQUIRE_FEATURE(RANGES);
	load_object();
}

TEST_F(replaced, race_text_keeps_its_table)
{
	for (int i = 0; i < TEXT_PAGES; i++)
		variant->replace(i);
	EXPECT_TRUE(race_is_exact(&(struct race){ .add = (void *)page(1), .scheme = "site" }));
	ASSERT_EQ(0, munmap(BASE, PAGES * page_size()));
	EXPECT_FALSE(has_table());
}

TEST_F(replaced, race_data_keeps_the_table_too)
{
	variant->replace(DATA);
	EXPECT_TRUE(restarts_in(0) && restarts_in(1));
}

FIXTURE(unmapped) {};
FIXTURE_TEARDOWN(unmapped) { }

FIXTURE_SETUP(unmapped)
{
	REQUIRE_FEATURE(RANGES);
}

/* Other code takes the place of each page as soon as it is free. */
TEST_F(unmapped, object_goes_in_any_order)
{
	static const int orders[][PAGES] = {
		{ 0, 1, DATA }, { 1, 0, DATA }, { 0, DATA, 1 },
		{ 1, DATA, 0 }, { DATA, 0, 1 }, { DATA, 1, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(orders); i++) {
		load_object();
		for (int j = 0; j < PAGES; j++) {
			ASSERT_TRUE(has_table());
			by_munmap_and_mmap(orders[i][j]);
		}
		ASSERT_FALSE(has_table());
		EXPECT_FALSE(restarts_in(0) || restarts_in(1));
	}
}

TEST_F(unmapped, race_each_site_goes_with_its_code)
{
	add_by_hand();
	by_munmap_and_mmap(1);
	EXPECT_TRUE(restarts_in(0));
	EXPECT_FALSE(restarts_in(1));
	by_munmap_and_mmap(0);
	EXPECT_FALSE(restarts_in(0) || restarts_in(1));
	EXPECT_FALSE(has_table());
}

TEST_F(unmapped, table_is_not_in_the_next_ones_way)
{
	struct ras_site other;

	/* Another table keeps the list, and with it the empty slot. */
	protect("site", single_add, single_add_end);
	add_by_hand();
	set_site(&other, (uintptr_t)page(1) - 4, 8);
	unmap(0);
	EXPECT_EQ(-EEXIST, pr_ras(PR_RAS_ADD_SITES, (uintptr_t)&other, 1, 0));
	unmap(1);
	EXPECT_EQ(0, pr_ras(PR_RAS_ADD_SITES, (uintptr_t)&other, 1, 0));
}

TEST_F(unmapped, race_adding_again_brings_a_site_back)
{
	struct ras_site table[SITES];

	add_by_hand();
	by_munmap_and_mmap(1);
	ASSERT_EQ(0, add_table(table));
	by_munmap_and_mmap(0);
	EXPECT_TRUE(restarts_in(1));
}

TEST_F(unmapped, race_child_loses_only_its_own)
{
	pid_t child;

	add_by_hand();
	ASSERT_EQ(0, madvise(page(1), page_size(), MADV_DONTFORK));
	child = fork();
	if (!child) {
		map_code(1);
		must(restarts_in(0) && !restarts_in(1));
		unmap(0);
		_exit(has_table());
	}
	EXPECT_EQ(0, wait_for(child));
	EXPECT_TRUE(restarts_in(0) && restarts_in(1));
}

/* What the manual tells whoever restores a checkpoint to do. */
TEST_F(unmapped, race_table_can_be_added_to_a_running_object)
{
	load_object();
	ASSERT_EQ(0, pr_ras(PR_RAS_DROP_SITES, (uintptr_t)BASE, 0, 0));
	EXPECT_FALSE(restarts_in(0));
	ASSERT_EQ(0, pr_ras(PR_RAS_ADD_SITES, (uintptr_t)page(DATA), SITES, 0));
	by_mremap(0);
	EXPECT_TRUE(restarts_in(0));
}

TEST_HARNESS_MAIN
