// SPDX-License-Identifier: GPL-2.0
/*
 * A uprobe has its instruction run at another address, where no sequence is.
 */
#include "kselftest_harness.h"
#include "schemes.h"

#define EVENT "events/uprobes/ras/enable"

extern const char __executable_start[];

FIXTURE(uprobe) {};
FIXTURE_VARIANT(uprobe) { int instruction; };
FIXTURE_VARIANT_ADD(uprobe, load) { 0 };
FIXTURE_VARIANT_ADD(uprobe, middle) { 1 };

FIXTURE_SETUP(uprobe)
{
	char command[256] = "p:ras ";
	char *end = command + strlen(command);

	REQUIRE_FEATURE(RANGES);
	REQUIRE_ROOT();
	if (!enter_tracefs() || access("uprobe_events", F_OK))
		SKIP(return, "no uprobes");
	end += readlink("/proc/self/exe", end, 200);
	sprintf(end, ":%#tx", (char *)single_add + 4 * variant->instruction - __executable_start);
	ASSERT_TRUE(write_file("uprobe_events", command));
	ASSERT_TRUE(write_file(EVENT, "1"));
}

FIXTURE_TEARDOWN_PARENT(uprobe)
{
	if (enter_tracefs() && write_file(EVENT, "0"))
		write_file("uprobe_events", "");
}

static unsigned long hits(void)
{
	return strtoul(strrchr(read_file("uprobe_profile"), ' '), NULL, 10);
}

TEST_F(uprobe, race_is_refused_in_a_sequence)
{
	struct race_word word = {};

	single_add(&word);
	ASSERT_EQ(1, word.value);
	ASSERT_EQ(1, hits());
	single_scheme.set_up();
	EXPECT_TRUE(race_is_exact(&(struct race){ .add = single_add, .scheme = "range" }));
	EXPECT_EQ(1, hits());
}

TEST_HARNESS_MAIN
