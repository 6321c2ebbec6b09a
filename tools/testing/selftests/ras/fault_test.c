// SPDX-License-Identifier: GPL-2.0
/*
 * Faults inside a sequence, which stop it at a known instruction.
 */
#include <sys/ptrace.h>
#include <sys/resource.h>

#include "kselftest_harness.h"
#include "schemes.h"

#define OURS	0x1111
#define THEIRS	0x2222
#define ALIGNMENT "/proc/cpu/alignment"

static uint32_t *word;
static void *fault_address, *handler_frame;
static uintptr_t interrupted_sp;

static void unprotect(int signal, siginfo_t *info, void *context)
{
	fault_address = info->si_addr;
	handler_frame = context;
	interrupted_sp = context_sp(context);
	must(!mprotect(page_of(info->si_addr), page_size(), PROT_READ | PROT_WRITE));
}

static void unprotect_and_write(int signal, siginfo_t *info, void *context)
{
	unprotect(signal, info, context);
	*word = THEIRS;
}

static bool near_stack(uintptr_t address)
{
	uintptr_t here = (uintptr_t)&here;

	return address - here + 65536 < 2 * 65536;
}

SCHEME_FIXTURE(fault)

TEST_F(fault, race_handler_changes_read_only_word)
{
	unsigned long before = counter(variant->scheme->name, NULL);

	word = (uint32_t *)map_pages(1, PROT_READ, MAP_PRIVATE) + 3;
	on_signal(SIGSEGV, unprotect_and_write, 0);
	EXPECT_EQ(THEIRS, variant->scheme->claim(word, OURS));
	EXPECT_EQ(THEIRS, *word);
	EXPECT_EQ(word, ONCE(fault_address));
	EXPECT_TRUE(near_stack(ONCE(interrupted_sp)));
	EXPECT_GT(counter(variant->scheme->name, NULL), before);
}

static void write_at_second_fault(int signal, siginfo_t *info, void *context)
{
	static int faults;

	if (faults++)
		unprotect_and_write(signal, info, context);
}

TEST_F(fault, race_second_attempt_is_protected_too)
{
	word = map_pages(1, PROT_READ, MAP_PRIVATE);
	on_signal(SIGSEGV, write_at_second_fault, 0);
	EXPECT_EQ(THEIRS, variant->scheme->claim(word, OURS));
	EXPECT_EQ(THEIRS, *word);
}

TEST_F(fault, zero_page)
{
	uint32_t *other = map_pages(1, PROT_READ, MAP_PRIVATE);

	word = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	ASSERT_EQ(0, ONCE(*word));
	EXPECT_EQ(0, variant->scheme->claim(word, OURS));
	EXPECT_EQ(OURS, ONCE(*word));
	EXPECT_EQ(0, ONCE(*other));
}

TEST_F(fault, page_shared_after_fork)
{
	struct race_word *shared = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	pid_t child;

	shared->value = 5;
	child = fork();
	if (!child)
		_exit(!variant->scheme->add(shared) || ONCE(shared->value) != 6);
	EXPECT_EQ(0, wait_for(child));
	EXPECT_EQ(5, ONCE(shared->value));
}

TEST_F(fault, discarded_page)
{
	struct race_word *discarded = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);

	discarded->value = 5;
	ASSERT_EQ(0, madvise(discarded, page_size(), MADV_DONTNEED));
	EXPECT_TRUE(variant->scheme->add(discarded));
	EXPECT_EQ(1, ONCE(discarded->value));
}

static uintptr_t tracee_sp(pid_t tracee)
{
#if defined(__arm__)
	return ptrace(PTRACE_PEEKUSER, tracee, 13 * 4, 0);
#elif defined(__sh__)
	return ptrace(PTRACE_PEEKUSER, tracee, 15 * 4, 0);
#else
	return ptrace(PTRACE_PEEKUSER, tracee, 29, 0);
#endif
}

TEST_F(fault, race_tracer_writes_between_load_and_store)
{
	pid_t child;
	int status;

	word = map_pages(1, PROT_READ, MAP_PRIVATE);
	on_signal(SIGSEGV, unprotect, 0);
	child = fork();
	if (!child) {
		must(!ptrace(PTRACE_TRACEME, 0, 0, 0));
		_exit(variant->scheme->claim(word, OURS) != THEIRS || ONCE(*word) != THEIRS);
	}
	ASSERT_EQ(child, waitpid(child, &status, 0));
	ASSERT_EQ(SIGSEGV, WIFSTOPPED(status) ? WSTOPSIG(status) : 0);
	EXPECT_TRUE(near_stack(tracee_sp(child)));
	ASSERT_EQ(0, ptrace(PTRACE_POKEDATA, child, word, THEIRS));
	ASSERT_EQ(0, ptrace(PTRACE_DETACH, child, 0, SIGSEGV));
	EXPECT_EQ(0, wait_for(child));
}

/* The fate of a child that claims this word, with SIGSEGV set up as given. */
static int fate(const struct scheme *scheme, void *address, int mask_how, void (*action)(int))
{
	pid_t child = fork();
	sigset_t segv;

	if (!child) {
		setrlimit(RLIMIT_CORE, &(struct rlimit){});
		sigemptyset(&segv);
		sigaddset(&segv, SIGSEGV);
		sigprocmask(mask_how, &segv, NULL);
		signal(SIGSEGV, action);
		alarm(5);
		scheme->claim(address, OURS);
		_exit(0);
	}
	return wait_for(child);
}

TEST_F(fault, bad_pointer_is_fatal)
{
	void *read_only = map_pages(1, PROT_READ, MAP_PRIVATE);

	EXPECT_EQ(-SIGSEGV, fate(variant->scheme, NULL, SIG_BLOCK, SIG_DFL));
	EXPECT_EQ(-SIGSEGV, fate(variant->scheme, NULL, SIG_UNBLOCK, SIG_IGN));
	EXPECT_EQ(-SIGSEGV, fate(variant->scheme, read_only, SIG_BLOCK, SIG_DFL));
	EXPECT_EQ(-SIGSEGV, fate(variant->scheme, read_only, SIG_UNBLOCK, SIG_IGN));
}

TEST_F(fault, word_past_end_of_file_gets_sigbus)
{
	EXPECT_EQ(-SIGBUS, fate(variant->scheme, map_past_end_of_file(), SIG_UNBLOCK, SIG_DFL));
}

TEST_F(fault, misaligned_word_gets_sigbus)
{
	struct __attribute__((packed)) {
		char pad;
		uint32_t word;
	} *odd = map_pages(1, PROT_READ | PROT_WRITE, MAP_SHARED);
	char traps_before[4096];

	REQUIRE_ROOT();
#ifndef __mips__
	ASSERT_TRUE(write_file(ALIGNMENT, "2"));
#endif
	snprintf(traps_before, sizeof(traps_before), "%s", read_file(ALIGNMENT) ?: "");
	/* Outside a sequence the kernel does mend the access. */
	word = (void *)odd + 1;
	ONCE(*ONCE(word)) = THEIRS;
	ASSERT_EQ(THEIRS, odd->word);
	if (*traps_before && !strcmp(traps_before, read_file(ALIGNMENT)))
		SKIP(return, "no alignment traps");

	/* While the word is taken the sequence only loads, and libgcc does not enter kuser's. */
	if (variant->scheme->feature != PR_RAS_FEATURE_KUSER)
		EXPECT_EQ(-SIGBUS, fate(variant->scheme, word, SIG_UNBLOCK, SIG_DFL));
	odd->word = 0;
	EXPECT_EQ(-SIGBUS, fate(variant->scheme, word, SIG_UNBLOCK, SIG_DFL));
	EXPECT_EQ(0, odd->word);
}

#ifdef __sh__
/* A kernel address raises the same exception as a misaligned one, in QEMU too. */
TEST_F(fault, address_error_is_not_skipped)
{
	REQUIRE_ROOT();
	ASSERT_TRUE(write_file(ALIGNMENT, "0"));
	word = (uint32_t *)0x8c000001;
	ONCE(*ONCE(word));
	EXPECT_EQ(-SIGBUS, fate(variant->scheme, word, SIG_UNBLOCK, SIG_DFL));
	EXPECT_TRUE(write_file(ALIGNMENT, "3"));
}
#endif

FIXTURE(past_store) {};
FIXTURE_TEARDOWN(past_store) { }

FIXTURE_VARIANT(past_store) {
	void (*add_then_load)(uint32_t *word, const void *address);
	int flags;
};

FIXTURE_VARIANT_ADD(past_store, single) { single_add_then_load, 0 };
FIXTURE_VARIANT_ADD(past_store, single_onstack) { single_add_then_load, SA_ONSTACK };
#ifdef __sh__
FIXTURE_VARIANT_ADD(past_store, gusa) { native_add_then_load, 0 };
FIXTURE_VARIANT_ADD(past_store, gusa_onstack) { native_add_then_load, SA_ONSTACK };
#endif

FIXTURE_SETUP(past_store)
{
	REQUIRE_FEATURE(RANGES);
	install(single_add_then_load, single_add_then_load_end, 0);
	use_signal_stack();
}

TEST_F(past_store, signal_repeats_nothing)
{
	void *trap = map_pages(1, PROT_NONE, MAP_PRIVATE);
	uint32_t count = 0;

	on_signal(SIGSEGV, unprotect, variant->flags);
	variant->add_then_load(&count, trap);
	EXPECT_EQ(1, count);
	EXPECT_EQ(trap, ONCE(fault_address));
	EXPECT_TRUE(near_stack(ONCE(interrupted_sp)));
	EXPECT_TRUE(variant->flags & SA_ONSTACK ? on_signal_stack(ONCE(handler_frame)) :
		    near_stack((uintptr_t)ONCE(handler_frame)));
}

TEST_HARNESS_MAIN
