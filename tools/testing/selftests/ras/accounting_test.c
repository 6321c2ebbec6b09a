// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's copies of site tables count against their owner, with no cgroup.
 */
#include <pthread.h>
#include <sys/resource.h>

#include "kselftest_harness.h"
#include "schemes.h"

/* Code that never runs. */
#define BASE		0x20000000
#define SITES		(256 * 1024)
#define TABLE_KIB	((long)(SITES * sizeof(struct ras_site) / 1024))
#define THREADS		24

static struct ras_site *table;

static long add(void)
{
	return pr_ras(PR_RAS_ADD_SITES, (uintptr_t)table, SITES, 0);
}

static long kib_of(const char *field)
{
	const char *line = strstr(read_file("/proc/self/status"), field);

	must(line);
	return atol(line + strlen(field));
}

static bool is_about_one_table(long kib)
{
	return kib > TABLE_KIB * 9 / 10 && kib < TABLE_KIB * 12 / 10;
}

FIXTURE(memory) {};
FIXTURE_TEARDOWN(memory) { }

FIXTURE_SETUP(memory)
{
	REQUIRE_FEATURE(RANGES);
	table = map_pages(SITES * sizeof(*table) / page_size(), PROT_READ | PROT_WRITE,
			  MAP_PRIVATE);
	for (int i = 0; i < SITES; i++)
		set_site(&table[i], BASE + 8 * i, 4);
}

TEST_F(memory, is_mapped_and_resident)
{
	long size = kib_of("VmSize:"), resident = kib_of("VmRSS:");
	pid_t child;

	ASSERT_EQ(0, add());
	ASSERT_EQ(0, add());
	EXPECT_TRUE(is_about_one_table(kib_of("VmSize:") - size));
	EXPECT_TRUE(is_about_one_table(kib_of("VmRSS:") - resident));
	child = fork();
	if (!child) {
		must(is_about_one_table(kib_of("VmSize:") - size));
		must(!pr_ras(PR_RAS_DROP_SITES, BASE, 0, 0));
		_exit(kib_of("VmSize:") != size);
	}
	EXPECT_EQ(0, wait_for(child));
	ASSERT_EQ(0, pr_ras(PR_RAS_DROP_SITES, BASE, 0, 0));
	EXPECT_EQ(size, kib_of("VmSize:"));
	EXPECT_LT(kib_of("VmRSS:") - resident, TABLE_KIB / 4);
}

TEST_F(memory, stays_within_the_limit)
{
	long size = kib_of("VmSize:");
	struct rlimit limit = { (size + TABLE_KIB / 2) * 1024, RLIM_INFINITY };

	ASSERT_EQ(0, setrlimit(RLIMIT_AS, &limit));
	EXPECT_EQ(-ENOMEM, add());
	EXPECT_EQ(size, kib_of("VmSize:"));
	limit.rlim_cur += TABLE_KIB * 1024;
	ASSERT_EQ(0, setrlimit(RLIMIT_AS, &limit));
	EXPECT_EQ(0, add());
}

TEST_F(memory, draws_the_oom_killer)
{
	long before = atol(read_file("/proc/self/oom_score"));

	ASSERT_EQ(0, add());
	EXPECT_GT(atol(read_file("/proc/self/oom_score")), before + 1);
}

static void *add_in_thread(void *unused)
{
	return (void *)add();
}

/* The table's last page is held back, so that no copy can be finished. */
TEST_F(memory, holds_one_copy_in_the_making)
{
	struct ras_site *last = page_of(&table[SITES - 1]), *saved = malloc(page_size());
	pthread_t threads[THREADS];
	pthread_attr_t small;
	long before;
	int watcher;

	REQUIRE_ROOT();
	memcpy(saved, last, page_size());
	ASSERT_EQ(0, madvise(last, page_size(), MADV_DONTNEED));
	watcher = watch_page(last);
	pthread_attr_init(&small);
	pthread_attr_setstacksize(&small, 256 * 1024);

	before = kernel_memory();
	for (int i = 0; i < THREADS; i++)
		ASSERT_EQ(0, pthread_create(&threads[i], &small, add_in_thread, NULL));
	await_fault(watcher);
	EXPECT_LT(kernel_memory() - before, 2 * TABLE_KIB);

	fill_page_from(watcher, last, saved);
	for (int i = 0; i < THREADS; i++) {
		void *result;

		ASSERT_EQ(0, pthread_join(threads[i], &result));
		EXPECT_EQ(NULL, result);
	}
}

TEST_HARNESS_MAIN
