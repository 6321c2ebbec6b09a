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

static int registered_ranges(void)
{
	const char *text = read_file("/proc/self/ras");
	int lines = 0;

	must(text);
	while (*text)
		lines += *text++ == '\n';
	return lines;
}

static struct {
	_Alignas(8) uint64_t wide;
	uint32_t word, old;
	bool had_ranges, has_ranges;
} first_call;

/* Too early for errno, so every call here must succeed. */
static bool has_any_range(void)
{
	int file = syscall(SYS_openat, AT_FDCWD, "/proc/self/ras", O_RDONLY);
	char first;
	bool any = syscall(SYS_read, file, &first, 1) == 1;

	syscall(SYS_close, file);
	return any;
}

static void make_first_call(void)
{
	bool offered = syscall(SYS_prctl, PR_RAS, PR_RAS_FEATURES, 0, 0, 0) & PR_RAS_FEATURE_RANGES;

	first_call.word = 40;
	first_call.had_ranges = offered && has_any_range();
	first_call.old = lib__sync_fetch_and_add_4(&first_call.word, 2);
	first_call.has_ranges = offered && has_any_range();
	lib__atomic_store_8(&first_call.wide, UINT64_MAX, SEQ_CST);
}
RUN_BEFORE_LIBRAS(make_first_call);

TEST(call_before_the_constructor)
{
	EXPECT_EQ(40, first_call.old);
	EXPECT_EQ(42, first_call.word);
	EXPECT_EQ(UINT64_MAX, first_call.wide);
	EXPECT_FALSE(first_call.had_ranges);
	EXPECT_EQ(has_feature(PR_RAS_FEATURE_RANGES), first_call.has_ranges);
}

TEST(takes_one_range)
{
	REQUIRE_FEATURE(RANGES);
	EXPECT_EQ(RAS_HAS_SEQUENCES | RAS_HAS_LOCK_FREE_64, ras_features());
	EXPECT_EQ(1, registered_ranges());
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
	EXPECT_EQ(2, registered_ranges());
	EXPECT_EQ(0, ras_unregister(&range));
	EXPECT_EQ(-ESRCH, ras_unregister(&range));
	EXPECT_EQ(1, registered_ranges());
}

static uint64_t *protected_word;

static void unprotect_and_change(int signal, siginfo_t *info, void *context)
{
	must(page_of(info->si_addr) == protected_word);
	must(!mprotect(protected_word, page_size(), PROT_READ | PROT_WRITE));
	*protected_word = UINT32_MAX;
}

/* Where the kernel does the swap, it gives EFAULT; the program must see a SIGSEGV. */
TEST(wide_add_uses_the_fault_handlers_value)
{
	protected_word = map_pages(1, PROT_READ, MAP_PRIVATE);
	on_signal(SIGSEGV, unprotect_and_change, 0);
	EXPECT_EQ(UINT32_MAX, lib__atomic_fetch_add_8(protected_word, 1, SEQ_CST));
	EXPECT_EQ(1ULL << 32, ONCE(*protected_word));
}

TEST(wide_load_from_read_only_memory)
{
	static const _Alignas(8) uint64_t constant = 0x0123456789abcdef;

	REQUIRE_FEATURE(RANGES);
	EXPECT_EQ(constant, lib__atomic_load_8(&constant, SEQ_CST));
}

/* The signal is not always SIGABRT: Debian 13's sh4 abort() ends in SIGILL. */
#define EXPECT_ABORT(call) do {						\
	pid_t control = fork(), child;					\
									\
	if (!control)							\
		abort();						\
	child = fork();							\
	if (!child) {							\
		call;							\
		_exit(0);						\
	}								\
	EXPECT_EQ(wait_for(control), wait_for(child));			\
} while (0)

TEST(misaligned_objects_abort)
{
	EXPECT_ABORT(lib__sync_val_compare_and_swap_2(arena + 3, 0, 1));
	EXPECT_ABORT(lib__sync_val_compare_and_swap_8(arena + 2, 0, 1));
	EXPECT_ABORT(lib__atomic_load_8(arena + 2, SEQ_CST));
}

/* Misaligned on ARM and MIPS. On SuperH it needs the lock, which is private. */
TEST(shared_wide_object_at_an_odd_word_aborts)
{
	char *shared = map_pages(1, PROT_READ | PROT_WRITE, MAP_SHARED);

	EXPECT_ABORT(lib__atomic_fetch_add_8(shared + 4, 1, SEQ_CST));
}

TEST_HARNESS_MAIN
