// SPDX-License-Identifier: GPL-2.0
/*
 * ll, sc and sysmips(MIPS_ATOMIC_SET), which the kernel emulates on some CPUs.
 * All but the last two tests hold on a kernel without CONFIG_RAS_FIXUP too.
 */
#include <limits.h>
#include <pthread.h>
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "schemes.h"

#define MIPS_ATOMIC_SET	2001
#define THEIRS		0x2222
#define LLSC(code)	".set push\n.set mips2\n.set noreorder\n" code "\n.set pop"

bool emulating_add(struct race_word *word);
extern const char emulating_add_end[];

static uint32_t *word;

static uint32_t load_linked(uint32_t *address)
{
	uint32_t value;

	asm volatile(LLSC("ll %0, 0(%1)\nnop") : "=r" (value) : "r" (address) : "memory");
	return value;
}

static bool store_conditional(uint32_t *address, uint32_t value)
{
	asm volatile(LLSC("sc %0, 0(%1)\nnop") : "+r" (value) : "r" (address) : "memory");
	return value;
}

static void plain_store(int signal, siginfo_t *info, void *context)
{
	*word = THEIRS;
}

static void store_and_link(int signal, siginfo_t *info, void *context)
{
	*word = THEIRS;
	load_linked(word);
}

TEST(signal_breaks_the_link)
{
	word = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	for (int i = 0; i < 20; i++) {
		on_signal(SIGUSR1, i % 2 ? plain_store : store_and_link, 0);
		*word = 0;
		load_linked(word);
		syscall(SYS_kill, getpid(), SIGUSR1);
		ASSERT_FALSE(store_conditional(word, 1));
		ASSERT_EQ(THEIRS, ONCE(*word));
	}
}

static bool handler_stored;

static void try_store(int signal, siginfo_t *info, void *context)
{
	handler_stored |= store_conditional(word, 1);
}

TEST(handler_does_not_inherit_the_link)
{
	word = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	on_signal(SIGUSR1, try_store, 0);
	for (int i = 0; i < 20; i++) {
		*word = 0;
		load_linked(word);
		syscall(SYS_kill, getpid(), SIGUSR1);
	}
	EXPECT_FALSE(ONCE(handler_stored));
}

static int watcher;

static void *write_during_fault(void *unused)
{
	await_fault(watcher);
	fill_page(watcher, word, THEIRS);
	return NULL;
}

/* From now on, touching the word sleeps while another thread sets it. */
static void arm_rival(void)
{
	pthread_t rival;

	word = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	*word = 0;
	watcher = watch_page(word);
	must(!pthread_create(&rival, NULL, write_during_fault, NULL));
	usleep(20000);
}

TEST(sc_fails_if_its_store_slept)
{
	REQUIRE_ROOT();
	for (int i = 0; i < 5; i++) {
		arm_rival();
		load_linked(word);
		ASSERT_EQ(0, madvise(word, page_size(), MADV_DONTNEED));
		ASSERT_FALSE(store_conditional(word, 1));
		ASSERT_EQ(THEIRS, ONCE(*word));
	}
}

struct set_result {
	uint32_t old;
	uint32_t failed;
	uint32_t markers_changed;
};

static struct set_result atomic_set(uint32_t *address, uint32_t value)
{
	register uint32_t v0 asm("$2") = SYS_sysmips;
	register uint32_t a0 asm("$4") = MIPS_ATOMIC_SET;
	register uint32_t *a1 asm("$5") = address;
	register uint32_t a2 asm("$6") = value;
	register uint32_t a3 asm("$7") = 1;
	register uint32_t changed asm("$3");

	asm volatile(".irp n, 16, 17, 18, 19, 20, 21, 22, 23\n"
		     "li $\\n, 0x5000 + \\n\n"
		     ".endr\n"
		     "syscall\n"
		     "move $3, $0\n"
		     ".irp n, 16, 17, 18, 19, 20, 21, 22, 23\n"
		     "xori $\\n, $\\n, 0x5000 + \\n\n"
		     "or $3, $3, $\\n\n"
		     ".endr"
		     : "+r" (v0), "+r" (a3), "=r" (changed)
		     : "r" (a0), "r" (a1), "r" (a2)
		     : "$1", "$8", "$9", "$10", "$11", "$12", "$13", "$14", "$15", "$16", "$17",
		       "$18", "$19", "$20", "$21", "$22", "$23", "$24", "$25", "hi", "lo",
		       "memory");
	return (struct set_result){ v0, a3, changed };
}

TEST(atomic_set_returns_values_that_look_like_errors)
{
	static const int32_t values[] = { -1, -14, -1133, INT_MIN };

	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		uint32_t lock = values[i];
		struct set_result result = atomic_set(&lock, 7);

		EXPECT_EQ((uint32_t)values[i], result.old);
		EXPECT_EQ(0, result.failed);
		EXPECT_EQ(0, result.markers_changed);
		EXPECT_EQ(7, lock);
	}
}

TEST(atomic_set_stores_once_if_it_slept)
{
	REQUIRE_ROOT();
	arm_rival();
	ASSERT_EQ(0, madvise(word, page_size(), MADV_DONTNEED));
	EXPECT_EQ(THEIRS, atomic_set(word, 7).old);
	EXPECT_EQ(7, ONCE(*word));
}

TEST(atomic_set_on_a_read_only_page)
{
	struct set_result result = atomic_set(map_pages(1, PROT_READ, MAP_PRIVATE), 7);

	EXPECT_EQ(1, result.failed);
	EXPECT_EQ(EFAULT, result.old);
}

TEST(write_only_page)
{
	struct set_result result = atomic_set(map_pages(1, PROT_WRITE, MAP_PRIVATE), 7);

	EXPECT_EQ(result.failed ? EFAULT : 0, result.old);
}

/* Not ll: under GXemul one in a delay slot has no effect, on a stock kernel too. */
TEST(sc_in_a_delay_slot)
{
	uint32_t lock = 41, value;

	asm volatile(LLSC("1: ll %0, 0(%1)\nnop\naddiu %0, %0, 1\n"
			  "b 2f\n sc %0, 0(%1)\nbreak\n"
			  "2: nop\nbeqz %0, 1b\n nop")
		     : "=&r" (value) : "r" (&lock) : "memory");
	EXPECT_EQ(42, lock);
}

TEST(emulated_instructions_are_counted)
{
	static const char *const names[] = { "ll", "sc", "sync" };
	unsigned long before[ARRAY_SIZE(names)], syncs;
	uint32_t lock = 0;
	bool traps;

	REQUIRE_FEATURE(UCAS32);
	traps = strstr(read_file("/proc/cpuinfo"), "mips1\n");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		before[i] = counter("emulated", names[i]);
	for (int i = 0; i < 1000; i++) {
		store_conditional(&lock, load_linked(&lock));
		load_linked(&lock);
		asm volatile(LLSC("sync\nsync\nsync"));
	}
	/* The C library traps a few times too. */
	EXPECT_EQ(traps * 2, (counter("emulated", "ll") - before[0]) / 1000);
	EXPECT_EQ(traps * 1, (counter("emulated", "sc") - before[1]) / 1000);
	/* GXemul's R3000, unlike a real one, has sync. */
	syncs = (counter("emulated", "sync") - before[2]) / 1000;
	EXPECT_TRUE(syncs == 0 || syncs == traps * 3);
}

/* Emulation sees the real PC, and does not itself restart the sequence. */
TEST(race_emulated_instructions_in_a_range)
{
	REQUIRE_FEATURE(RANGES);
	install(emulating_add, emulating_add_end, 0);
	EXPECT_TRUE(race_is_exact(&(struct race){ .add = emulating_add, .scheme = "range" }));
}

TEST_HARNESS_MAIN
