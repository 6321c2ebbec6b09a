// SPDX-License-Identifier: GPL-2.0
/*
 * Sites that end in two stores, stopped between them by a page boundary.
 */
#include <pthread.h>
#include <ucontext.h>

#include "kselftest_harness.h"
#include "schemes.h"

#define OLD	0x1111
#define OURS	0x2222
#define THEIRS	0x3333
/* GXemul lets user mode write to the kernel's image. */
#define UNMAPPED_KERNEL_MEMORY 0xdfff0000

/* The second half has a page to itself. */
static uint32_t *pair;
static uint32_t handler_saw;

FIXTURE(pair) {};
FIXTURE_TEARDOWN(pair) { }

FIXTURE_SETUP(pair)
{
	REQUIRE_FEATURE(RANGES);
	ASSERT_EQ(0, add_fill_pair_site());
	pair = map_pages(2, PROT_READ | PROT_WRITE, MAP_SHARED) + page_size() - 4;
	pair[0] = OLD;
	must(mmap(&pair[1], page_size(), PROT_READ | PROT_WRITE,
		  MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == &pair[1]);
}

static void look_and_unprotect(int signal, siginfo_t *info, void *context)
{
	handler_saw = pair[0];
	pair[0] = THEIRS;
	must(!mprotect(&pair[1], page_size(), PROT_READ | PROT_WRITE));
}

TEST_F(pair, race_handler_sees_neither_store)
{
	unsigned long before = counter("undo", "fault");

	ASSERT_EQ(0, mprotect(&pair[1], page_size(), PROT_READ));
	on_signal(SIGSEGV, look_and_unprotect, 0);
	EXPECT_EQ(THEIRS, fill_pair(pair, &pair[1], OURS));
	EXPECT_EQ(OLD, ONCE(handler_saw));
	EXPECT_EQ(OURS, pair[0]);
	EXPECT_EQ(OURS, pair[1]);
	EXPECT_GT(counter("undo", "fault"), before);
}

static int watcher;

static void *write_during_fault(void *unused)
{
	await_fault(watcher);
	handler_saw = ONCE(pair[0]);
	ONCE(pair[0]) = THEIRS;
	fill_page(watcher, &pair[1], 0);
	return NULL;
}

/* The fault, the switch and the way out all find the thread between its stores. */
TEST_F(pair, race_undo_happens_once)
{
	pthread_t rival;

	REQUIRE_ROOT();
	watcher = watch_page(&pair[1]);
	ASSERT_EQ(0, pthread_create(&rival, NULL, write_during_fault, NULL));
	EXPECT_EQ(THEIRS, fill_pair(pair, &pair[1], OURS));
	EXPECT_EQ(OLD, ONCE(handler_saw));
}

static int fate(uint32_t *first, uint32_t *second)
{
	pid_t child = fork();

	if (!child) {
		fill_pair(first, second, OURS);
		_exit(0);
	}
	return wait_for(child);
}

TEST_F(pair, race_death_leaves_neither_store)
{
	EXPECT_EQ(-SIGSEGV, fate(pair, NULL));
	EXPECT_EQ(OLD, ONCE(pair[0]));
	/* On MIPS and SuperH this is an address error, which no page fault hook sees. */
	EXPECT_GT(0, fate(pair, (uint32_t *)UNMAPPED_KERNEL_MEMORY));
	EXPECT_EQ(OLD, ONCE(pair[0]));
}

static uintptr_t bad_object;

/* Goes on between the stores, with an address that the first one never had. */
static void jump_between(int signal, siginfo_t *info, void *context)
{
	mcontext_t *registers = &((ucontext_t *)context)->uc_mcontext;

	set_context_pc(context, (uintptr_t)fill_pair_second);
#ifdef __arm__
	registers->arm_r0 = bad_object;
	registers->arm_r3 = (uintptr_t)&pair[1];
#else
	registers->gregs[4] = bad_object;
	registers->gregs[5] = (uintptr_t)&pair[1];
#endif
}

static void exit_with_code(int signal, siginfo_t *info, void *context)
{
	_exit(info->si_code == SI_KERNEL ? 0 : 1);
}

TEST_F(pair, race_failed_undo_is_a_signal)
{
	const uintptr_t objects[] = {
		(uintptr_t)map_pages(1, PROT_READ, MAP_PRIVATE), (uintptr_t)pair - 2, KERNEL_MEMORY,
	};

	on_signal(SIGUSR1, jump_between, 0);
	on_signal(SIGSEGV, exit_with_code, 0);
	for (size_t i = 0; i < ARRAY_SIZE(objects); i++) {
		pid_t child;

		bad_object = objects[i];
		child = fork();
		if (!child) {
			kill(getpid(), SIGUSR1);
			_exit(2);
		}
		EXPECT_EQ(0, wait_for(child));
		EXPECT_EQ(OLD, ONCE(pair[0]));
	}
}

TEST_HARNESS_MAIN
