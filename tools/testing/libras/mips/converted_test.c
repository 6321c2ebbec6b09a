// SPDX-License-Identifier: GPL-2.0
/*
 * ll and sc as libras's traps.inc converts them.
 */
#include <linux/futex.h>
#include <sys/syscall.h>

#include "kselftest_harness.h"
#include "schemes.h"
#include "sweep.h"

/* More than any TLB holds. */
#define PAGES	300

/* In converted.S. */
bool converted_add(struct race_word *word), unconverted_add(struct race_word *word);
bool converted_far_add(struct race_word *word);
uint32_t converted_claim(uint32_t *word, uint32_t value), converted_try(uint32_t *word);
extern const char converted_add_end[], converted_claim_end[];

FIXTURE(sc) {};
FIXTURE_TEARDOWN(sc) { }

static void enable(void)
{
	must(!pr_ras(PR_RAS_ENABLE, PR_RAS_FEATURE_K1_SC, 0, 0));
}

FIXTURE_SETUP(sc)
{
	REQUIRE_FEATURE(K1_SC);
	enable();
}

/* A real ll takes the refill before it links. */
TEST_F(sc, succeeds_after_a_tlb_refill)
{
	/* An entry of the TLB may map two. */
	const size_t stride = 2 * page_size();
	char *pages = map_pages(2 * PAGES, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	int successes = 0;

	memset(pages, 1, PAGES * stride);
	for (int i = 0; i < PAGES; i++)
		successes += converted_try((uint32_t *)(pages + i * stride));
	EXPECT_GT(successes, PAGES * 3 / 4);
}

static bool is_exact(race_add_t *add, race_add_t *rival_add, enum race_rivals rivals)
{
	return race_is_exact(&(struct race){
		.add = add,
		.rival_add = rival_add,
		.rivals = rivals,
		.scheme = "sc",
	});
}

static bool futex_add(struct race_word *word)
{
	uint32_t nobody = 0;

	must(!syscall(SYS_futex, &nobody, FUTEX_WAKE_OP, 0, 0, &word->value,
		      FUTEX_OP(FUTEX_OP_ADD, 1, FUTEX_OP_CMP_EQ, 0)));
	return true;
}

FIXTURE(rivals) {};
FIXTURE_VARIANT(rivals) { enum race_rivals are; };
FIXTURE_VARIANT_ADD(rivals, threads) { RIVAL_THREADS };
FIXTURE_VARIANT_ADD(rivals, processes) { RIVAL_PROCESSES };
FIXTURE_VARIANT_ADD(rivals, signals) { RIVAL_SIGNALS };
FIXTURE_TEARDOWN(rivals) { }

FIXTURE_SETUP(rivals)
{
	REQUIRE_FEATURE(K1_SC);
	enable();
}

TEST_F(rivals, race_converted)
{
	EXPECT_TRUE(is_exact(converted_add, converted_far_add, variant->are));
	EXPECT_TRUE(is_exact(converted_far_add, converted_add, variant->are));
}

TEST_F(rivals, race_unconverted)
{
	EXPECT_TRUE(is_exact(converted_add, unconverted_add, variant->are));
	EXPECT_TRUE(race_is_exact(&(struct race){ .add = unconverted_add,
						  .rival_add = converted_add,
						  .rivals = variant->are }));
}

TEST_F(rivals, race_site)
{
	site_scheme.set_up();
	EXPECT_TRUE(is_exact(converted_add, single_add, variant->are));
}

TEST_F(rivals, race_futex)
{
	EXPECT_TRUE(is_exact(converted_add, futex_add, variant->are));
}

static uint64_t add(void *word)
{
	return converted_add(word);
}

static uint64_t claim(void *word)
{
	return converted_claim(word, 0x8796b4d2);
}

SWEEP_FIXTURE(sweep)

TEST_F(sweep, race_converted)
{
	enable();
	sweep_run(&(struct sweep){
		.start = (uintptr_t)converted_add,
		.end = (uintptr_t)converted_add_end,
		.operations = &(struct sweep_operation){ "add", add },
		.count = 1,
	}, variant->event, &self->score);
	sweep_run(&(struct sweep){
		.start = (uintptr_t)converted_claim,
		.end = (uintptr_t)converted_claim_end,
		.operations = &(struct sweep_operation){ "claim", claim },
		.count = 1,
	}, variant->event, &self->score);
	EXPECT_TRUE(sweep_report(&self->score));
}

TEST_HARNESS_MAIN
