// SPDX-License-Identifier: GPL-2.0
/*
 * PR_RAS_UCAS: its results and errors, and races against everything else that
 * can update a word.
 */
#include <linux/futex.h>
#include <pthread.h>
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "schemes.h"

#define TIER_PARAMETER	"/sys/module/ras_fixup/parameters/ucas_tier"
#define GATE_SYSCTL	"/proc/sys/kernel/unprivileged_ras_gate"
#define UNTOUCHED	0x5a5a5a5a

/* SuperH would align it to four bytes. */
static uint64_t scratch __attribute__((aligned(8)));

FIXTURE(ucas) {};
FIXTURE_VARIANT(ucas) { unsigned int size; };
FIXTURE_VARIANT_ADD(ucas, 32) { 4 };
FIXTURE_VARIANT_ADD(ucas, 64) { 8 };
FIXTURE_TEARDOWN(ucas) { }

FIXTURE_SETUP(ucas)
{
	REQUIRE_FEATURE(UCAS32);
}

static uint64_t value_at(const void *word, unsigned int size)
{
	return size == 4 ? ONCE(*(uint32_t *)word) : ONCE(*(uint64_t *)word);
}

TEST_F(ucas, swaps_only_on_a_match)
{
	uint64_t value = variant->size == 4 ? 0x8badf00d : 0x8badf00d12345678;
	char *page = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	uint64_t actual = UNTOUCHED;

	EXPECT_EQ(0, ucas(page + 8, variant->size, 0, value, &actual));
	EXPECT_EQ(0, actual);
	for (unsigned int bit = 0; bit < 8 * variant->size; bit++) {
		ASSERT_EQ(0, ucas(page + 8, variant->size, value ^ 1ULL << bit, 1, &actual));
		ASSERT_EQ(value, actual);
	}
	EXPECT_EQ(value, value_at(page + 8, variant->size));
	EXPECT_EQ(0, value_at(page + 4, 4) | value_at(page + 8 + variant->size, 4));
}

TEST_F(ucas, bad_addresses)
{
	char *writable = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	void *const addresses[] = {
		NULL,
		map_pages(1, PROT_READ, MAP_PRIVATE),
		map_pages(1, PROT_NONE, MAP_PRIVATE),
		map_past_end_of_file(),
		writable + variant->size / 2,
		(void *)user_limit() - variant->size / 2,
		(void *)user_limit(),
		(void *)KERNEL_MEMORY,
		(void *)-variant->size,
	};
	uint64_t actual = UNTOUCHED;

	/* Half with a value that matches, half not. */
	for (int i = 0; i < 10000; i++) {
		void *address = addresses[i / 2 % ARRAY_SIZE(addresses)];

		ASSERT_EQ(-EFAULT, ucas(address, variant->size, i % 2, 7, &actual));
	}
	EXPECT_EQ(UNTOUCHED, actual);
	EXPECT_EQ(0, value_at(writable, 8) | value_at(writable + 8, 8));
}

/* Some CPUs can read such a page and some cannot. Either way the kernel must come back. */
TEST_F(ucas, write_only_page)
{
	uint64_t actual = UNTOUCHED;
	int pipes[2];
	long result;

	ASSERT_EQ(0, pipe(pipes));
	for (int flags = MAP_SHARED; flags <= MAP_PRIVATE; flags++) {
		result = write(pipes[1], map_pages(1, PROT_WRITE, flags), 4);
		EXPECT_TRUE(result == 4 || errno == EFAULT);
		result = ucas(map_pages(1, PROT_WRITE, flags), variant->size, 0, 7, &actual);
		EXPECT_TRUE(result ? result == -EFAULT : actual == 0);
	}
}

TEST_F(ucas, top_user_word)
{
	void *page = (void *)user_limit() - page_size();
	void *word = (void *)user_limit() - variant->size;
	uint64_t actual;

	/* At most the strings of the arguments and the environment are there. */
	ASSERT_GT(page, (void *)&actual);
	ASSERT_EQ(page, mmap(page, page_size(), PROT_READ | PROT_WRITE,
			     MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0));
	EXPECT_EQ(-EFAULT, ucas(word + 2, variant->size, 0, 7, &actual));
	EXPECT_EQ(0, value_at(word, variant->size));
	EXPECT_EQ(0, ucas(word, variant->size, 0, 7, &actual));
	EXPECT_EQ(7, value_at(word, variant->size));
	ASSERT_EQ(0, munmap(page, page_size()));
	EXPECT_EQ(-EFAULT, ucas(word, variant->size, 0, 7, &actual));
}

TEST_F(ucas, bad_arguments)
{
	struct ras_ucas *request = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	const struct ras_ucas good = { .addr = (uintptr_t)&scratch, .desired = 1,
				       .size = variant->size };
	uint64_t actual;

	for (unsigned int size = 0; size <= 16; size++) {
		if (size != 4 && size != 8)
			EXPECT_EQ(-EINVAL, ucas(&scratch, size, 0, 1, &actual));
	}
	EXPECT_EQ(-EINVAL, ucas(&scratch, 4, 1ULL << 32, 1, &actual));
	EXPECT_EQ(-EINVAL, ucas(&scratch, 4, 0, 1ULL << 32, &actual));
	EXPECT_EQ(-EFAULT, pr_ras(PR_RAS_UCAS, 0, 0, 0));
	EXPECT_EQ(-EFAULT, pr_ras(PR_RAS_UCAS, (uintptr_t)map_past_end_of_file(), 0, 0));

	*request = good;
	request->flags = 1;
	EXPECT_EQ(-EINVAL, pr_ras(PR_RAS_UCAS, (uintptr_t)request, 0, 0));
	*request = good;
	request->addr += 1ULL << 32;
	EXPECT_EQ(-EFAULT, pr_ras(PR_RAS_UCAS, (uintptr_t)request, 0, 0));
	*request = good;
	ASSERT_EQ(0, mprotect(request, page_size(), PROT_READ));
	EXPECT_EQ(-EFAULT, pr_ras(PR_RAS_UCAS, (uintptr_t)request, 0, 0));
	EXPECT_EQ(0, ONCE(scratch));
}

TEST_F(ucas, breaks_copy_on_write)
{
	uint64_t *word = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE), actual;
	pid_t child;

	word[1] = 1;
	child = fork();
	if (!child)
		_exit(ucas(word, variant->size, 0, 7, &actual) ||
		      value_at(word, variant->size) != 7);
	EXPECT_EQ(0, wait_for(child));
	EXPECT_EQ(0, ONCE(*word));
}

/* Such a page is mapped, and still faults where software keeps these bits. */
TEST_F(ucas, old_and_clean_page)
{
	uint64_t *word = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE), actual;

	word[1] = 1;
	ASSERT_EQ(0, madvise(word, page_size(), MADV_FREE));
	EXPECT_EQ(0, ucas(word, variant->size, 0, 7, &actual));
	EXPECT_EQ(7, value_at(word, variant->size));
}

static void *keep_discarding(void *page)
{
	for (;;)
		must(!madvise(page, page_size(), MADV_DONTNEED));
	return NULL;
}

static bool dies_promptly(pid_t child)
{
	uint64_t start;

	usleep(200000);
	start = now_ns();
	kill(child, SIGKILL);
	return wait_for(child) == -SIGKILL && now_ns() - start < 2000000000;
}

TEST_F(ucas, killed_while_the_page_is_discarded)
{
	void *word = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	pid_t child = fork();
	pthread_t thread;
	uint64_t actual;

	if (!child) {
		must(!pthread_create(&thread, NULL, keep_discarding, word));
		for (;;)
			must(ucas(word, variant->size, 0, 1, &actual) == 0 && actual <= 1);
	}
	EXPECT_TRUE(dies_promptly(child));
}

TEST_F(ucas, killed_while_the_page_never_comes)
{
	void *word = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	uint64_t actual;
	pid_t child;

	REQUIRE_ROOT();
	child = fork();
	if (!child) {
		watch_page(word);
		_exit(ucas(word, variant->size, 0, 1, &actual));
	}
	EXPECT_TRUE(dies_promptly(child));
}

static bool ucas_add(struct race_word *word)
{
	uint64_t actual = ONCE(word->value);
	uint32_t old;

	do {
		old = actual;
		must(ucas(&word->value, 4, old, old + 1, &actual) == 0);
	} while (actual != old);
	return true;
}

/* Adds to ->value, which is one half of the word. */
static bool ucas64_add(struct race_word *word)
{
	struct race_word old, new, actual = { .wide = ONCE(word->wide) };

	do {
		old = actual;
		new = old;
		new.value++;
		must(ucas(&word->wide, 8, old.wide, new.wide, &actual.wide) == 0);
	} while (actual.wide != old.wide);
	return true;
}

/* The lock of /dev/tst is taken with a swap, and so with ucas. */
static bool ucas_locked_add(struct race_word *word)
{
	uint64_t actual;

	must(ucas(&word->lock, 4, 0, 1, &actual) == 0);
	if (actual)
		return false;
	plain_add(word);
	ONCE(word->lock) = 0;
	return true;
}

/*
 * These two add nothing in the end. Against a CPU that only counted upwards, a
 * swap from the other one would never find what it expected.
 */
#define SWING 1024

static bool futex_swing(struct race_word *word)
{
	uint32_t unused = 0;

	for (int step = SWING; step >= -SWING; step -= 2 * SWING)
		must(syscall(SYS_futex, &unused, FUTEX_WAKE_OP, 0, 0, &word->value,
			     FUTEX_OP(FUTEX_OP_ADD, step, FUTEX_OP_CMP_EQ, 0)) == 0);
	return false;
}

/* ldrex and strex on another CPU, ll and sc on MIPS, and otherwise a sequence. */
static bool builtin_swing(struct race_word *word)
{
	__sync_fetch_and_add(&word->value, SWING);
	__sync_fetch_and_sub(&word->value, SWING);
	return false;
}

SCHEME_FIXTURE(against)

TEST_F(against, race_ucas_as_rival)
{
	bool is_lock = variant->scheme->feature == PR_RAS_FEATURE_TST;

	EXPECT_TRUE(race_is_exact(&(struct race){
		.add = variant->scheme->add,
		.rival_add = is_lock ? ucas_locked_add : ucas_add,
		.scheme = variant->scheme->name,
	}));
}

TEST_F(against, ucas_as_victim)
{
	bool is_lock = variant->scheme->feature == PR_RAS_FEATURE_TST;

	EXPECT_TRUE(race_is_exact(&(struct race){
		.add = is_lock ? ucas_locked_add : ucas_add,
		.rival_add = variant->scheme->add,
		.scheme = "ucas",
	}));
}

static bool has_other_cpus(void)
{
	return sysconf(_SC_NPROCESSORS_ONLN) > 1;
}

FIXTURE(tier) {};
FIXTURE_VARIANT(tier) { const char *name; race_add_t *add; unsigned int size; };
FIXTURE_VARIANT_ADD(tier, native32) { "native", ucas_add, 4 };
FIXTURE_VARIANT_ADD(tier, native64) { "native", ucas64_add, 8 };
FIXTURE_VARIANT_ADD(tier, uniprocessor32) { "uniprocessor", ucas_add, 4 };
FIXTURE_VARIANT_ADD(tier, uniprocessor64) { "uniprocessor", ucas64_add, 8 };
FIXTURE_VARIANT_ADD(tier, gate32) { "gate", ucas_add, 4 };
FIXTURE_VARIANT_ADD(tier, gate64) { "gate", ucas64_add, 8 };

FIXTURE_SETUP(tier)
{
	uint64_t actual;

	REQUIRE_FEATURE(UCAS32);
	REQUIRE_ROOT();
	if (!write_file(TIER_PARAMETER, variant->name))
		SKIP(return, "no CONFIG_RAS_FIXUP_DEBUG");
	if (ucas(&scratch, variant->size, 0, 1, &actual) == -EOPNOTSUPP) {
		write_file(TIER_PARAMETER, "auto");
		SKIP(return, "no %s tier at %u bytes", variant->name, variant->size);
	}
}

FIXTURE_TEARDOWN_PARENT(tier)
{
	write_file(TIER_PARAMETER, "auto");
}

/* With two CPUs, one runs the operation and the other runs ucas, all the time. */
static bool tier_is_exact(const char *tier, race_add_t *ucas_side, race_add_t *other_side)
{
	unsigned long before = counter("ucas", tier);

	return race_is_exact(&(struct race){
		.add = other_side,
		.rival_add = ucas_side,
		.rivals = has_other_cpus() ? RIVAL_SPINNERS : RIVAL_THREADS,
		.scheme = "ucas",
		/* A busy host seldom runs two virtual CPUs at the same moment. */
		.rounds = has_other_cpus() && !strcmp(tier, "gate") ? 80 : 0,
	}) && counter("ucas", tier) > before;
}

TEST_F_TIMEOUT(tier, against_user_atomics, 200)
{
	EXPECT_TRUE(tier_is_exact(variant->name, variant->add, builtin_swing));
}

TEST_F_TIMEOUT(tier, against_futex, 200)
{
	EXPECT_TRUE(tier_is_exact(variant->name, variant->add, futex_swing));
}

TEST(best_tier_is_chosen)
{
	uint64_t actual;
	unsigned long before;
	const char *best;

	REQUIRE_FEATURE(UCAS32);
	REQUIRE_ROOT();
	if (!write_file(TIER_PARAMETER, "native"))
		SKIP(return, "no CONFIG_RAS_FIXUP_DEBUG");
	best = !ucas(&scratch, 4, 0, 0, &actual) ? "native" :
	       has_other_cpus() ? "gate" : "uniprocessor";
	EXPECT_FALSE(write_file(TIER_PARAMETER, "fastest"));
	ASSERT_TRUE(write_file(TIER_PARAMETER, "auto"));

	before = counter("ucas", best);
	EXPECT_EQ(0, ucas(&scratch, 4, 0, 0, &actual));
	EXPECT_EQ(before + 1, counter("ucas", best));
}

/* What ucas gives an unprivileged child; PR_RAS_FEATURES must have said so. */
static int unprivileged_ucas(void)
{
	pid_t child = fork();
	uint64_t actual;
	long result;

	if (!child) {
		drop_privileges();
		result = ucas(&scratch, 4, 0, 0, &actual);
		must(has_feature(PR_RAS_FEATURE_GATE) == (*read_file(GATE_SYSCTL) == '1'));
		_exit(-result);
	}
	return wait_for(child);
}

TEST(gate_can_be_kept_for_the_privileged)
{
	uint64_t actual;

	REQUIRE_FEATURE(UCAS32);
	REQUIRE_ROOT();
	if (!has_other_cpus())
		SKIP(return, "no other CPU");
	if (!write_file(TIER_PARAMETER, "gate"))
		SKIP(return, "no CONFIG_RAS_FIXUP_DEBUG");
	EXPECT_EQ(0, unprivileged_ucas());
	EXPECT_FALSE(write_file(GATE_SYSCTL, "2"));
	EXPECT_TRUE(write_file(GATE_SYSCTL, "0"));
	EXPECT_EQ(EPERM, unprivileged_ucas());
	EXPECT_TRUE(has_feature(PR_RAS_FEATURE_GATE));
	EXPECT_EQ(0, ucas(&scratch, 4, 0, 0, &actual));
	EXPECT_TRUE(write_file(TIER_PARAMETER, "auto"));
	EXPECT_EQ(0, unprivileged_ucas());
	EXPECT_TRUE(write_file(GATE_SYSCTL, "1"));
}

TEST_HARNESS_MAIN
