// SPDX-License-Identifier: GPL-2.0
/*
 * Every way back to user mode leaves the magic address in k1.
 */
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "harness.h"

#define MAGIC	0xffffdead
#define MARKER	0x1234
/* More than any TLB holds. */
#define PAGES	300

/* What is in k1 after the code, if the marker was there before it. */
#define K1_AFTER(code, operand)								\
({											\
	uint32_t k1;									\
											\
	asm volatile(".set push\n.set noreorder\n"					\
		     "li $27, %2\n" code "\n"						\
		     "move %0, $27\n"							\
		     ".set pop"								\
		     : "=r" (k1) : "r" (operand), "i" (MARKER)				\
		     : "$1", "$2", "$3", "$7", "$8", "$9", "$10", "$11", "$12", "$13",	\
		       "$14", "$15", "$24", "$25", "hi", "lo", "memory");		\
	k1;										\
})

static uint32_t k1_after_load(void *address)
{
	return K1_AFTER("lw $0, 0(%1)", address);
}

static uint32_t k1_after_store(void *address)
{
	return K1_AFTER("sw $0, 0(%1)", address);
}

/* Valid in the TLB, and not dirty. */
static uint32_t k1_after_store_to_loaded(void *address)
{
	k1_after_load(address);
	return k1_after_store(address);
}

FIXTURE(k1) {};
FIXTURE_TEARDOWN(k1) { }

FIXTURE_SETUP(k1)
{
	REQUIRE_FEATURE(TST);
}

/*
 * Touches pages that are in memory and have been given this advice. An access
 * that found its TLB entry keeps the marker; many must not.
 */
static bool handler_sets_magic(int advice, uint32_t (*touch)(void *))
{
	char *pages = map_pages(PAGES, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	int magic = 0;

	memset(pages, 1, PAGES * page_size());
	must(!madvise(pages, PAGES * page_size(), advice));
	for (int i = 0; i < PAGES; i++) {
		uint32_t k1 = touch(pages + i * page_size());

		if (k1 != MAGIC && k1 != MARKER)
			return false;
		magic += k1 == MAGIC;
	}
	return magic > PAGES / 8;
}

TEST_F(k1, tlb_refill)
{
	EXPECT_TRUE(handler_sets_magic(MADV_NORMAL, k1_after_load));
}

TEST_F(k1, tlb_load)
{
	EXPECT_TRUE(handler_sets_magic(MADV_COLD, k1_after_load));
}

TEST_F(k1, tlb_store)
{
	EXPECT_TRUE(handler_sets_magic(MADV_COLD, k1_after_store));
}

TEST_F(k1, tlb_modified)
{
	EXPECT_TRUE(handler_sets_magic(MADV_FREE, k1_after_store_to_loaded));
}

TEST_F(k1, page_fault)
{
	EXPECT_TRUE(handler_sets_magic(MADV_DONTNEED, k1_after_store));
}

TEST_F(k1, interrupt)
{
	EXPECT_EQ(MAGIC, K1_AFTER("1: beq $27, %1, 1b\n nop", MARKER));
}

TEST_F(k1, system_call)
{
	EXPECT_EQ(MAGIC, K1_AFTER("move $2, %1\n syscall", SYS_getppid));
}

/* A CPU with the register takes no exception, and then the marker stays. */
TEST_F(k1, rdhwr)
{
	uint32_t fast = K1_AFTER(".word 0x7c03e83b", 0), slow = K1_AFTER(".word 0x7c02e83b", 0);

	EXPECT_TRUE(fast == MAGIC || fast == MARKER);
	EXPECT_TRUE(slow == MAGIC || slow == MARKER);
}

static uint32_t k1_in_handler;

static void note_k1(int signal, siginfo_t *info, void *context)
{
	asm volatile("move %0, $27" : "=r" (k1_in_handler));
	must(!mprotect(page_of(info->si_addr), page_size(), PROT_READ));
}

TEST_F(k1, signal)
{
	on_signal(SIGSEGV, note_k1, 0);
	EXPECT_EQ(MAGIC, k1_after_load(map_pages(1, PROT_NONE, MAP_PRIVATE)));
	EXPECT_EQ(MAGIC, ONCE(k1_in_handler));
}

TEST_F(k1, magic_cannot_be_mapped)
{
	EXPECT_EQ(MAP_FAILED, mmap(page_of((void *)MAGIC), page_size(), PROT_WRITE,
				   MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0));
}

TEST_HARNESS_MAIN
