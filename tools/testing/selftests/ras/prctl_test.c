// SPDX-License-Identifier: GPL-2.0
/*
 * The errors of prctl(PR_RAS), what a range covers, and how long it lives.
 */
#include <pthread.h>
#include <sched.h>
#include <sys/fsuid.h>
#include <sys/utsname.h>

#include "kselftest_harness.h"
#include "schemes.h"

/* No code runs here. */
#define BASE 0x10000000UL

static long install_at(unsigned long start, unsigned long len, unsigned long granule)
{
	return pr_ras(PR_RAS_INSTALL, start, len, granule);
}

static long purge_at(unsigned long start, unsigned long len)
{
	return pr_ras(PR_RAS_PURGE, start, len, 0);
}

static const char *listed(void)
{
	return read_file("/proc/self/ras") ?: "unreadable";
}

static bool is_smp(void)
{
	struct utsname system;

	must(!uname(&system));
	return strstr(system.version, " SMP");
}

TEST(features_match_the_kernel)
{
	long expected = PR_RAS_FEATURE_UCAS32 | PR_RAS_FEATURE_UCAS64;
	long features = pr_ras(PR_RAS_FEATURES, 0, 0, 0);

	REQUIRE_FEATURE(UCAS32);
	if (!is_smp())
		expected |= PR_RAS_FEATURE_RANGES | PR_RAS_FEATURE_SITES |
			    PR_RAS_FEATURE_TWO_STORES | native_scheme.feature;
	else
		expected |= PR_RAS_FEATURE_GATE;
	if (expected & PR_RAS_FEATURE_TST)
		expected |= PR_RAS_FEATURE_K1_SC | PR_RAS_FEATURE_THREAD_POINTER;
	/* From ARMv6K on, the helpers need no fixup. */
	if (access("/sys/kernel/ras_fixup/kuser", F_OK))
		expected &= ~PR_RAS_FEATURE_KUSER;
	EXPECT_EQ(expected, features);
}

TEST(only_one_cpu_has_ranges)
{
	REQUIRE_FEATURE(UCAS32);
	EXPECT_EQ(is_smp() ? -EOPNOTSUPP : 0, install_at(BASE, 16, 0));
	EXPECT_EQ(is_smp() ? -EOPNOTSUPP : 0, purge_at(BASE, 16));
	EXPECT_EQ(is_smp() ? -EOPNOTSUPP : 0, pr_ras(PR_RAS_PURGE_ALL, 0, 0, 0));
	EXPECT_EQ(is_smp() ? -EOPNOTSUPP : 0, pr_ras(PR_RAS_ADD_SITES, 0, 0, 0));
	EXPECT_EQ(is_smp() ? -EOPNOTSUPP : -ESRCH, pr_ras(PR_RAS_DROP_SITES, 0, 0, 0));
}

TEST(unknown_operations_and_unused_arguments)
{
	REQUIRE_FEATURE(UCAS32);
	EXPECT_EQ(-EINVAL, pr_ras(PR_RAS_ENABLE + 1, 0, 0, 0));
	EXPECT_EQ(-EINVAL, pr_ras(-1, 0, 0, 0));
	EXPECT_EQ(-EINVAL, pr_ras(PR_RAS_ENABLE, PR_RAS_FEATURE_RANGES, 0, 0));
	EXPECT_EQ(has_feature(PR_RAS_FEATURE_K1_SC) ? 0 : -EOPNOTSUPP,
		  pr_ras(PR_RAS_ENABLE, PR_RAS_FEATURE_K1_SC, 0, 0));
	for (int i = 0; i < 3; i++) {
		EXPECT_EQ(-EINVAL, pr_ras(PR_RAS_FEATURES, i == 0, i == 1, i == 2));
		if (i)
			EXPECT_EQ(-EINVAL, pr_ras(PR_RAS_UCAS, 0, i == 1, i == 2));
		if (!is_smp())
			EXPECT_EQ(-EINVAL, pr_ras(PR_RAS_PURGE_ALL, i == 0, i == 1, i == 2));
	}
}

FIXTURE(ranges) {};
FIXTURE_TEARDOWN(ranges) { }

FIXTURE_SETUP(ranges)
{
	REQUIRE_FEATURE(RANGES);
}

TEST_F(ranges, bounds)
{
	unsigned long limit = user_limit();

	EXPECT_EQ(-EINVAL, install_at(BASE, 0, 0));
	EXPECT_EQ(-EINVAL, install_at(BASE, -BASE, 0));
	EXPECT_EQ(-EINVAL, install_at(BASE, -8, 8));
	EXPECT_EQ(-EINVAL, install_at(limit, 8, 0));
	EXPECT_EQ(-EINVAL, install_at(limit - 8, 9, 0));
	EXPECT_STREQ("", listed());
	EXPECT_EQ(0, install_at(limit - 8, 8, 0));
}

TEST_F(ranges, granules)
{
	for (unsigned long granule = 1; granule <= 1024; granule++) {
		bool valid = granule >= 8 && granule <= 256 && !(granule & (granule - 1));

		ASSERT_EQ(valid ? 0 : -EINVAL, install_at(granule << 16, granule, granule));
	}
	EXPECT_EQ(-EINVAL, install_at(BASE + 8, 16, 16));
	EXPECT_EQ(-EINVAL, install_at(BASE, 24, 16));
}

TEST_F(ranges, overlaps)
{
	ASSERT_EQ(0, install_at(BASE, 16, 0));
	EXPECT_EQ(-EEXIST, install_at(BASE, 16, 0));
	EXPECT_EQ(-EEXIST, install_at(BASE - 1, 2, 0));
	EXPECT_EQ(-EEXIST, install_at(BASE + 15, 2, 0));
	EXPECT_EQ(-EEXIST, install_at(BASE + 4, 4, 0));
	EXPECT_EQ(-EEXIST, install_at(BASE - 8, 32, 8));
	EXPECT_EQ(0, install_at(BASE + 16, 8, 8));
	EXPECT_EQ(0, install_at(BASE - 4, 4, 0));
	EXPECT_STREQ("0ffffffc-10000000 0\n10000000-10000010 0\n10000010-10000018 8\n", listed());
}

TEST_F(ranges, at_most_sixteen)
{
	for (int i = 0; i < RAS_MAX_RANGES; i++)
		ASSERT_EQ(0, install_at(BASE + 32 * i, 16, 0));
	EXPECT_EQ(-EINVAL, install_at(BASE - 32, 16, 0));
	EXPECT_EQ(0, purge_at(BASE + 64, 16));
	EXPECT_EQ(0, install_at(BASE - 32, 16, 0));
}

TEST_F(ranges, purge)
{
	EXPECT_EQ(-ESRCH, purge_at(BASE, 16));
	EXPECT_EQ(0, pr_ras(PR_RAS_PURGE_ALL, 0, 0, 0));
	for (int i = 0; i < 3; i++)
		ASSERT_EQ(0, install_at(BASE + 16 * i, 16, 8));
	EXPECT_EQ(-ESRCH, purge_at(BASE, 8));
	EXPECT_EQ(-ESRCH, purge_at(BASE, 32));
	EXPECT_EQ(-ESRCH, purge_at(BASE + 8, 16));
	EXPECT_EQ(-EINVAL, pr_ras(PR_RAS_PURGE, BASE, 16, 8));
	EXPECT_EQ(0, purge_at(BASE + 16, 16));
	EXPECT_STREQ("10000000-10000010 8\n10000020-10000030 8\n", listed());
	EXPECT_EQ(0, pr_ras(PR_RAS_PURGE_ALL, 0, 0, 0));
	EXPECT_STREQ("", listed());
}

/* The lookup finds a real sequence at every place in a full table. */
TEST_F(ranges, race_lookup_in_a_full_table)
{
	for (int below = 0; below < RAS_MAX_RANGES; below++) {
		uint32_t entries = 0;

		ASSERT_EQ(0, pr_ras(PR_RAS_PURGE_ALL, 0, 0, 0));
		install(probe_load, probe_load_end, 0);
		for (int i = 0; i < RAS_MAX_RANGES - 1; i++)
			ASSERT_EQ(0, install_at((i < below ? 0 : BASE) + 16 * i, 16, 0));
		probe_load(&entries, map_pages(1, PROT_READ, MAP_PRIVATE));
		EXPECT_GT(entries, 1);
	}
}

#define ONE_RANGE "10000000-10000010 0\n"

static void *install_one(void *unused)
{
	return (void *)install_at(BASE, 16, 0);
}

TEST_F(ranges, threads_share_them)
{
	pthread_t thread;

	ASSERT_EQ(0, pthread_create(&thread, NULL, install_one, NULL));
	ASSERT_EQ(0, pthread_join(thread, NULL));
	EXPECT_STREQ(ONE_RANGE, listed());
}

static int install_in_child(void *unused)
{
	return !!install_one(NULL);
}

/* Spelt out, because musl's vfork() is a fork() on MIPS. */
static pid_t vfork_into(int (*function)(void *))
{
	static char stack[65536];

	return clone(function, stack + sizeof(stack), CLONE_VM | CLONE_VFORK | SIGCHLD, NULL);
}

TEST_F(ranges, vfork_shares_them)
{
	EXPECT_EQ(0, wait_for(vfork_into(install_in_child)));
	EXPECT_STREQ(ONE_RANGE, listed());
}

TEST_F(ranges, fork_copies_them)
{
	pid_t child;

	ASSERT_EQ(NULL, install_one(NULL));
	child = fork();
	if (!child)
		_exit(strcmp(ONE_RANGE, listed()) || purge_at(BASE, 16) || install_at(0, 8, 0));
	EXPECT_EQ(0, wait_for(child));
	EXPECT_STREQ(ONE_RANGE, listed());
}

static void __attribute__((constructor)) report_after_exec(void)
{
	if (getenv("RAS_AFTER_EXEC"))
		_exit(strlen(listed()) ? 1 : 42);
}

static int exec_self(void *unused)
{
	static char *const arguments[] = { "prctl_test", NULL };
	static char *const environment[] = { "RAS_AFTER_EXEC=1", NULL };

	return execve("/proc/self/exe", arguments, environment);
}

TEST_F(ranges, exec_clears_them)
{
	ASSERT_EQ(NULL, install_one(NULL));
	EXPECT_EQ(42, wait_for(vfork_into(exec_self)));
	EXPECT_STREQ(ONE_RANGE, listed());
}

TEST_F(ranges, munmap_leaves_them)
{
	ASSERT_EQ((void *)BASE, mmap((void *)BASE, page_size(), PROT_READ,
				     MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0));
	ASSERT_EQ(NULL, install_one(NULL));
	ASSERT_EQ(0, munmap((void *)BASE, page_size()));
	EXPECT_STREQ(ONE_RANGE, listed());
}

static void fork_and_exit(int count)
{
	while (count--) {
		pid_t child = fork();

		if (!child)
			_exit(!!install_at(0, 8, 0));
		must(wait_for(child) == 0);
	}
}

TEST_F(ranges, exit_frees_them)
{
	long before;

	ASSERT_EQ(NULL, install_one(NULL));
	fork_and_exit(50);
	before = kernel_memory();
	/* One table left behind by each would come to 400 KiB. */
	fork_and_exit(800);
	EXPECT_LT(kernel_memory() - before, 200);
}

TEST_F(ranges, listing_needs_ptrace_access)
{
	char path[32];
	pid_t child;

	REQUIRE_ROOT();
	/* Same owner, so that only the ptrace check can refuse. */
	ASSERT_EQ(NULL, install_one(NULL));
	snprintf(path, sizeof(path), "/proc/%d/ras", getpid());
	child = fork();
	if (!child) {
		must(!strcmp(ONE_RANGE, read_file(path)));
		must(!setresuid(1, 1, 0));
		setfsuid(0);
		_exit(read_file(path) || errno != EACCES);
	}
	EXPECT_EQ(0, wait_for(child));
}

static bool stop_editing;

static void *keep_editing(void *argument)
{
	unsigned long start = (uintptr_t)argument;

	yield_to_all();
	while (!ONCE(stop_editing)) {
		must(install_at(start, 16, 8) == 0);
		must(purge_at(start, 16) == 0);
	}
	return NULL;
}

TEST_F(ranges, race_edits_leave_other_ranges_working)
{
	static const unsigned long starts[] = { 16, BASE, BASE + 16 };
	pthread_t editors[ARRAY_SIZE(starts)];

	install(single_add, single_add_end, 0);
	for (size_t i = 0; i < ARRAY_SIZE(starts); i++)
		ASSERT_EQ(0, pthread_create(&editors[i], NULL, keep_editing, (void *)starts[i]));
	EXPECT_TRUE(race_is_exact(&(struct race){
		.add = single_add,
		.rivals = RIVAL_PROCESSES,
		.scheme = "range",
	}));
	ONCE(stop_editing) = true;
	for (size_t i = 0; i < ARRAY_SIZE(starts); i++)
		ASSERT_EQ(0, pthread_join(editors[i], NULL));
	EXPECT_EQ(strlen(ONE_RANGE), strlen(listed()));
}

static uintptr_t planted_pc, real_pc, rewound_pc;

/* The second signal is pending on return, so nothing runs at the planted PC. */
static void plant_pc(int signal, siginfo_t *info, void *context)
{
	real_pc = context_pc(context);
	set_context_pc(context, planted_pc);
	kill(getpid(), SIGUSR2);
}

static void restore_pc(int signal, siginfo_t *info, void *context)
{
	rewound_pc = context_pc(context);
	set_context_pc(context, real_pc);
}

#ifdef __mips__
#define INSTRUCTION_SET_BIT 1
#else
#define INSTRUCTION_SET_BIT 0
#endif

TEST_F(ranges, race_every_address_is_rounded_down)
{
	const uintptr_t granule = 16, end = BASE + 2 * granule;

	ASSERT_EQ(0, install_at(BASE, end - BASE, granule));
	on_signal(SIGUSR1, plant_pc, 0);
	on_signal(SIGUSR2, restore_pc, 0);
	for (uintptr_t pc = BASE - 4; pc < end + 4; pc++) {
		uintptr_t rounded = (pc - pc % granule) | (pc & INSTRUCTION_SET_BIT);

		ONCE(planted_pc) = pc;
		kill(getpid(), SIGUSR1);
		ASSERT_EQ(pc >= BASE && pc < end ? rounded : pc, ONCE(rewound_pc));
	}
}

TEST_HARNESS_MAIN
