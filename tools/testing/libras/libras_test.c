// SPDX-License-Identifier: GPL-2.0
/*
 * libras as a program ordinarily finds it: results, set-up and bad objects.
 */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "harness.h"
#include "libras_results.h"

#ifdef __GLIBC__
#include <execinfo.h>
#endif

/* How often @text occurs in the list of ranges and tables. */
static int registered(const char *text)
{
	const char *next = read_file("/proc/self/ras");
	int count = 0;

	must(next);
	for (; (next = strstr(next, text)); next++)
		count++;
	return count;
}

static int registered_ranges(void)
{
	return registered("\n") - registered("sites=");
}

static struct {
	_Alignas(8) uint64_t wide;
	uint32_t word, old;
	bool had_table, has_table;
} first_call;

/* Too early for errno, so every call here must succeed. */
static bool has_any_table(void)
{
	int file = syscall(SYS_openat, AT_FDCWD, "/proc/self/ras", O_RDONLY);
	char first;
	bool any = syscall(SYS_read, file, &first, 1) == 1;

	syscall(SYS_close, file);
	return any;
}

static void make_first_call(void)
{
	bool offered = syscall(SYS_prctl, PR_RAS, PR_RAS_FEATURES, 0, 0, 0) & PR_RAS_FEATURE_SITES;

	first_call.word = 40;
	first_call.had_table = offered && has_any_table();
	first_call.old = lib__sync_fetch_and_add_4(&first_call.word, 2);
	first_call.has_table = offered && has_any_table();
	lib__atomic_store_8(&first_call.wide, UINT64_MAX, SEQ_CST);
}
RUN_BEFORE_LIBRAS(make_first_call);

TEST(call_before_the_constructor)
{
	EXPECT_EQ(40, first_call.old);
	EXPECT_EQ(42, first_call.word);
	EXPECT_EQ(UINT64_MAX, first_call.wide);
	EXPECT_FALSE(first_call.had_table);
	EXPECT_EQ(has_feature(PR_RAS_FEATURE_SITES), first_call.has_table);
}

TEST(takes_one_table_and_no_range)
{
	REQUIRE_FEATURE(RANGES);
	EXPECT_EQ(RAS_HAS_SEQUENCES | RAS_HAS_LOCK_FREE_64, ras_features());
	EXPECT_EQ(0, ras_register_sites());
	EXPECT_EQ(0, pr_ras(PR_RAS_PURGE_ALL, 0, 0, 0));
	EXPECT_EQ(1, registered("sites="));
	EXPECT_EQ(0, registered_ranges());
}

TEST(registers_a_table_of_the_user)
{
	static char code[8];
	static struct ras_site site = { .len = sizeof(code) };

	site.offset = (intptr_t)code - (intptr_t)&site;
	errno = EDOM;
	if (!has_feature(PR_RAS_FEATURE_SITES)) {
		EXPECT_EQ(-EOPNOTSUPP, ras_register_table(&site, &site + 1));
		return;
	}
	EXPECT_EQ(0, ras_register_table(&site, &site + 1));
	site.len = 0;
	EXPECT_EQ(-EINVAL, ras_register_table(&site, &site + 1));
	EXPECT_EQ(EDOM, errno);
	EXPECT_EQ(2, registered("sites="));
}

TEST(registers_a_range_of_the_user)
{
	static _Alignas(16) char code[32];
	static struct ras_range range = { .len = sizeof(code), .granule = 16 };

	/* Bit 0 is the mark of Thumb code, and no part of the address. */
	range.offset = (intptr_t)code + 1 - (intptr_t)&range;
	errno = EDOM;
	if (!has_feature(PR_RAS_FEATURE_RANGES)) {
		EXPECT_EQ(-EOPNOTSUPP, ras_register(&range));
		EXPECT_EQ(-EOPNOTSUPP, ras_unregister(&range));
		return;
	}
	EXPECT_EQ(0, ras_register(&range));
	EXPECT_EQ(-EEXIST, ras_register(&range));
	EXPECT_EQ(EDOM, errno);
	EXPECT_EQ(1, registered_ranges());
	EXPECT_EQ(0, ras_unregister(&range));
	EXPECT_EQ(-ESRCH, ras_unregister(&range));
	EXPECT_EQ(0, registered_ranges());
}

TEST(wide_load_from_read_only_memory)
{
	static const _Alignas(8) uint64_t constant = 0x0123456789abcdef;

	REQUIRE_FEATURE(RANGES);
	EXPECT_EQ(constant, lib__atomic_load_8(&constant, SEQ_CST));
}

/* QEMU does not check the alignment of a SuperH access. */
#ifndef __sh__
TEST(misaligned_object_gets_sigbus)
{
	pid_t child;

	REQUIRE_FEATURE(RANGES);
	child = fork();
	if (!child)
		_exit(!lib__atomic_fetch_add_8(arena + 2, 1, SEQ_CST));
	EXPECT_EQ(-SIGBUS, wait_for(child));
}
#endif

/* musl has no unwinder. */
#ifdef __GLIBC__
static void *return_address;

static void exit_unless_caller_is_seen(int signal, siginfo_t *info, void *context)
{
	void *frames[8];

	for (int i = backtrace(frames, ARRAY_SIZE(frames)); i--;) {
		if (frames[i] == return_address)
			_exit(0);
	}
	_exit(1);
}

static __attribute__((noipa)) void fault_in_libras(int width)
{
	uint64_t expected = 0;

	return_address = __builtin_return_address(0);
	if (width == 4)
		lib__atomic_fetch_or_4(NULL, 1, SEQ_CST);
	else
		lib__atomic_compare_exchange_8(NULL, &expected, 1, SEQ_CST, SEQ_CST);
	_exit(2);
}

TEST(backtrace_reaches_the_caller)
{
	on_signal(SIGSEGV, exit_unless_caller_is_seen, 0);
	for (int width = 4; width <= 8; width += 4) {
		pid_t child = fork();

		if (!child)
			fault_in_libras(width);
		EXPECT_EQ(0, wait_for(child));
	}
}
#endif

TEST_HARNESS_MAIN
