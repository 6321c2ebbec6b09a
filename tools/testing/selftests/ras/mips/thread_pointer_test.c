// SPDX-License-Identifier: GPL-2.0
/*
 * The word from which a process can read its thread pointer with no trap.
 */
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "harness.h"

#define PAGE	((void *)RAS_THREAD_POINTER_ADDRESS)
#define WORD	(*(volatile uintptr_t *)RAS_THREAD_POINTER_ADDRESS)
#define TURNS	200

static long enable(void)
{
	return pr_ras(PR_RAS_ENABLE, PR_RAS_FEATURE_THREAD_POINTER, 0, 0);
}

static uintptr_t by_rdhwr(void)
{
	register uintptr_t v1 asm("$3");

	asm volatile(".word 0x7c03e83b" : "=r" (v1));
	return v1;
}

/* Returns NULL if the word was always right. */
static void *take_turns(void *unused)
{
	for (int i = 0; i < TURNS; i++) {
		if (by_rdhwr() != WORD)
			return PAGE;
		sched_yield();
	}
	return NULL;
}

FIXTURE(word) {};
FIXTURE_TEARDOWN(word) { }

FIXTURE_SETUP(word)
{
	REQUIRE_FEATURE(THREAD_POINTER);
}

static pthread_barrier_t enabled;

static void *wait_and_take_turns(void *unused)
{
	pthread_barrier_wait(&enabled);
	return take_turns(NULL);
}

TEST_F(word, follows_threads_old_and_new)
{
	pthread_t threads[2];
	void *wrong;

	ASSERT_EQ(0, pthread_barrier_init(&enabled, NULL, 2));
	ASSERT_EQ(0, pthread_create(&threads[0], NULL, wait_and_take_turns, NULL));
	ASSERT_EQ(0, enable());
	ASSERT_EQ(by_rdhwr(), WORD);
	ASSERT_EQ(0, pthread_create(&threads[1], NULL, take_turns, NULL));
	EXPECT_EQ(NULL, wait_and_take_turns(NULL));
	for (int i = 0; i < 2; i++) {
		ASSERT_EQ(0, pthread_join(threads[i], &wrong));
		EXPECT_EQ(NULL, wrong);
	}
}

TEST_F(word, follows_set_thread_area_and_fork)
{
	uintptr_t own = by_rdhwr();
	pid_t child;

	ASSERT_EQ(0, enable());
	child = fork();
	if (!child) {
		if (own != WORD)
			_exit(1);
		/* The C library then finds its errno a little further on, which is harmless. */
		syscall(SYS_set_thread_area, own + 8);
		_exit(own + 8 != WORD || take_turns(NULL));
	}
	EXPECT_EQ(NULL, take_turns(NULL));
	EXPECT_EQ(0, wait_for(child));
}

TEST_F(word, exec_drops_it)
{
	pid_t child;

	ASSERT_EQ(0, enable());
	child = fork();
	if (!child)
		_exit(execl("/proc/self/exe", "asks-anew", NULL));
	EXPECT_EQ(0, wait_for(child));
}

TEST_F(word, cannot_be_written_moved_or_read_from_outside)
{
	int memory = open("/proc/self/mem", O_RDWR);
	uintptr_t value = 0;
	pid_t child;

	ASSERT_EQ(0, enable());
	EXPECT_EQ(-1, mprotect(PAGE, page_size(), PROT_READ | PROT_WRITE));
	EXPECT_EQ(MAP_FAILED, mremap(PAGE, page_size(), page_size(), MREMAP_MAYMOVE | MREMAP_FIXED,
				     PAGE + page_size()));
	ASSERT_GE(memory, 0);
	EXPECT_EQ(-1, pwrite(memory, &value, sizeof(value), RAS_THREAD_POINTER_ADDRESS));
	EXPECT_EQ(-1, pread(memory, &value, sizeof(value), RAS_THREAD_POINTER_ADDRESS));
	child = fork();
	if (!child) {
		WORD = 0;
		_exit(0);
	}
	EXPECT_EQ(-SIGSEGV, wait_for(child));
}

TEST_F(word, replaces_nothing_and_may_be_asked_for_again)
{
	ASSERT_EQ(PAGE, mmap(PAGE, page_size(), PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED,
			     -1, 0));
	EXPECT_EQ(-EEXIST, enable());
	EXPECT_EQ(0, WORD);
	for (int i = 0; i < 2; i++) {
		ASSERT_EQ(0, munmap(PAGE, page_size()));
		ASSERT_EQ(0, enable());
		ASSERT_EQ(0, enable());
		EXPECT_EQ(by_rdhwr(), WORD);
	}
}

/* The kernel has a fast path for v1, and a slow one. k1 tells whether there was a trap. */
#define EXPECT_COUNTED(instruction)						\
	do {									\
		unsigned long before = counter("emulated", "rdhwr"), after;	\
		int traps = 0;							\
										\
		for (int i = 0; i < TURNS; i++) {				\
			uint32_t k1;						\
										\
			asm volatile("move $27, $0\n.word " instruction "\nmove %0, $27" \
				     : "=r" (k1) : : "$2", "$3");		\
			traps += !!k1;						\
		}								\
		after = counter("emulated", "rdhwr");				\
		EXPECT_TRUE(traps == TURNS ? after - before >= TURNS : after == before); \
	} while (0)

TEST_F(word, rdhwr_is_counted_where_it_traps)
{
	if (access("/sys/kernel/ras_fixup/emulated/rdhwr", F_OK))
		SKIP(return, "no CONFIG_RAS_FIXUP_COUNT_RDHWR");
	EXPECT_COUNTED("0x7c03e83b");
	EXPECT_COUNTED("0x7c02e83b");
}

int main(int argc, char **argv)
{
	if (!strcmp(argv[0], "asks-anew"))
		return !!strstr(read_file("/proc/self/maps"), "[ras_tp]") || enable() ||
		       take_turns(NULL);
	return test_harness_run(argc, argv);
}
