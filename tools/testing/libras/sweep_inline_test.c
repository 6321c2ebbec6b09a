// SPDX-License-Identifier: GPL-2.0
/*
 * The sweep over every shape of site that the GCC plugin emits. Thumb and MIPS16
 * code has other shapes, and none for eight bytes; their tests include this file.
 */
#include "kselftest_harness.h"
#include "builtins.h"
#include "ras.h"
#include "sweep.h"

#ifdef SHAPE_ATTRIBUTE
#define FOR_EACH_WIDE_SHAPE(X)
#else
#define SHAPE_ATTRIBUTE
#define FOR_EACH_WIDE_SHAPE(X)									\
	FOR_EACH_BUILTIN(X, uint64_t)								\
	X(load_uint64_t, uint64_t, __atomic_load_n(p, __ATOMIC_SEQ_CST))			\
	X(store_uint64_t, uint64_t, (__atomic_store_n(p, OPERAND(uint64_t), __ATOMIC_SEQ_CST), 0)) \
	X(release_uint64_t, uint64_t, (__sync_lock_release(p), 0))
#endif

#ifndef LACKS_THE_SHAPES
#define LACKS_THE_SHAPES NULL
#endif

#define FOR_EACH_SHAPE(X)									\
	FOR_EACH_BUILTIN(X, uint8_t)								\
	FOR_EACH_BUILTIN(X, uint16_t)								\
	FOR_EACH_INLINE_BUILTIN(X, uint32_t)							\
	X(test_and_set, char, __atomic_test_and_set(p, __ATOMIC_SEQ_CST))			\
	FOR_EACH_WIDE_SHAPE(X)

#define DEFINE_SHAPE(...) SHAPE_ATTRIBUTE DEFINE_OPERATION(__VA_ARGS__)

FOR_EACH_SHAPE(DEFINE_SHAPE)

/* The real library would end the test on a kernel where it should skip. */
#define STAND_IN(name) asm(".globl \"" name "\"; .set \"" name "\", 0")
STAND_IN("__link_with_-lras_inline");
STAND_IN("__link_with_-lras_inline_after_the_objects");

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
	const char *obstacle = LACKS_THE_SHAPES;

	if (obstacle)
		SKIP(return, "%s", obstacle);
	/* The harness has a site of its own. */
	ASSERT_LE(ARRAY_SIZE(shapes), count);
	ASSERT_EQ(0, pr_ras(PR_RAS_ADD_SITES, (uintptr_t)sites, count, 0));
	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++) {
		const struct ras_site *site = sites;
		struct sweep sweep = { .operations = &shapes[i], .count = 1 };
		bool splits = strstr(shapes[i].name, "uint64_t");

		while (start_of(site) < ((uintptr_t)shapes[i].call & ~1))
			site++;
		sweep.start = start_of(site);
		sweep.end = sweep.start + (site->len & ~RAS_SITE_TWO_STORES);
		/* Only a fault can tell one page from two. */
		if (!splits || variant->event == SWEEP_FAULT)
			sweep_run(&sweep, variant->event, &self->score);
		sweep.across_pages = true;
		if (splits)
			sweep_run(&sweep, variant->event, &self->score);
	}
	EXPECT_TRUE(sweep_report(&self->score));
}

TEST_HARNESS_MAIN
