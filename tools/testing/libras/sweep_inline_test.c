// SPDX-License-Identifier: GPL-2.0
/*
 * The sweep over every shape of site that ras-inline.h emits.
 */
#include "kselftest_harness.h"
#include "builtins.h"
#include "ras.h"
#include "sweep.h"

#define FOR_EACH_SHAPE(X)									\
	FOR_EACH_BUILTIN(X, uint8_t)								\
	FOR_EACH_BUILTIN(X, uint16_t)								\
	FOR_EACH_INLINE_BUILTIN(X, uint32_t)							\
	X(test_and_set, char, __atomic_test_and_set(p, __ATOMIC_SEQ_CST))

FOR_EACH_SHAPE(DEFINE_OPERATION)

/* The real one would end the test on a kernel where it should skip. */
const char __link_with_the_libs_of_ras_inline;

static const struct ras_site *const sites = (const struct ras_site *)ras_sites_start;

static uintptr_t start_of(const struct ras_site *site)
{
	return ((uintptr_t)site + site->offset) & ~1;
}

SWEEP_FIXTURE(sweep)

TEST_F_TIMEOUT(sweep, race_inline, 120)
{
	static const struct sweep_operation shapes[] = { FOR_EACH_SHAPE(LIST_OPERATION) };
	size_t count = (const struct ras_site *)ras_sites_stop - sites;

	/* The harness has a site of its own. */
	ASSERT_LE(ARRAY_SIZE(shapes), count);
	ASSERT_EQ(0, pr_ras(PR_RAS_ADD_SITES, (uintptr_t)sites, count, 0));
	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++) {
		const struct ras_site *site = sites;

		while (start_of(site) < ((uintptr_t)shapes[i].call & ~1))
			site++;
		sweep_run(&(struct sweep){
			.start = start_of(site),
			.end = start_of(site) + site->len,
			.operations = &shapes[i],
			.count = 1,
		}, variant->event, &self->score);
	}
	EXPECT_TRUE(sweep_report(&self->score));
}

TEST_HARNESS_MAIN
