// SPDX-License-Identifier: GPL-2.0
/*
 * The site tables and features that exec puts in force.
 */
#include <sys/resource.h>

#include "kselftest_harness.h"
#include "elf_image.h"

#define BASE		0x20000000
#define LEAK_LIMIT_KIB	100

/* The line of /proc/<pid>/ras for the table of @image, if that was loaded at @address. */
static const char *line_for(const struct elf_image *image, uintptr_t address)
{
	uintptr_t start = address + offsetof(struct elf_image, table) + image->table[0].offset;
	static char line[64];

	snprintf(line, sizeof(line), "%08zx-%08zx sites=%u\n", start, start + 4 * image->count,
		 image->count);
	return line;
}

static int outcome_of(const struct elf_image *image)
{
	pid_t child = exec_and_stop(image);

	must(child);
	if (child > 0)
		end_child(child);
	return child > 0 ? 0 : child;
}

FIXTURE(exec) { struct elf_image *image; };
FIXTURE_TEARDOWN(exec) { }

FIXTURE_SETUP(exec)
{
	REQUIRE_FEATURE(RANGES);
	self->image = new_elf_image(BASE, 3);
}

TEST_F(exec, adds_the_table_and_says_so)
{
	pid_t child = exec_and_stop(self->image);

	ASSERT_GT(child, 0);
	EXPECT_STREQ(line_for(self->image, BASE), read_child(child, "ras"));
	EXPECT_EQ(self->image->note.ras.table, child_auxval(child, AT_RAS_PROGRAM));
	EXPECT_EQ(0, child_auxval(child, AT_RAS_INTERPRETER));
	end_child(child);
}

TEST_F(exec, follows_a_program_and_its_interpreter_to_where_they_are_loaded)
{
	struct elf_image *program = new_elf_image(0, 2500), *interpreter = new_elf_image(0, 5);
	uintptr_t program_at, interpreter_at;
	pid_t child;
	int fd;

	set_interpreter(program, save_elf_image(interpreter, &fd));
	child = exec_and_stop(program);
	ASSERT_GT(child, 0);
	program_at = child_auxval(child, AT_ENTRY);
	interpreter_at = child_auxval(child, AT_BASE);
	EXPECT_NE(NULL, strstr(read_child(child, "ras"), line_for(program, program_at)));
	EXPECT_NE(NULL, strstr(read_child(child, "ras"), line_for(interpreter, interpreter_at)));
	EXPECT_EQ(program_at + program->note.ras.table, child_auxval(child, AT_RAS_PROGRAM));
	EXPECT_EQ(interpreter_at + interpreter->note.ras.table,
		  child_auxval(child, AT_RAS_INTERPRETER));
	end_child(child);

	interpreter->table[4].len = 0;
	set_interpreter(program, save_elf_image(interpreter, &fd));
	EXPECT_EQ(-EINVAL, outcome_of(program));
}

TEST_F(exec, turns_on_features_that_the_kernel_has)
{
	pid_t child;

	self->image->note.ras.count = 0;
	self->image->note.ras.enable = PR_RAS_FEATURE_THREAD_POINTER;
	child = exec_and_stop(self->image);
	if (!has_feature(PR_RAS_FEATURE_THREAD_POINTER)) {
		EXPECT_EQ(-EOPNOTSUPP, child);
		return;
	}
	ASSERT_GT(child, 0);
	EXPECT_NE(NULL, strstr(read_child(child, "maps"), "[ras_tp]"));
	EXPECT_STREQ("", read_child(child, "ras"));
	end_child(child);
}

#define EXPECT_AFTER(change, error)					\
	do {								\
		struct elf_image *image = new_elf_image(BASE, 3);	\
									\
		image->change;						\
		EXPECT_EQ(-(error), outcome_of(image));			\
	} while (0)

TEST_F(exec, refuses_a_bad_note_or_table)
{
	EXPECT_AFTER(note.header.n_descsz = 12, EINVAL);
	EXPECT_AFTER(segments[SEGMENT_NOTE].p_filesz -= 4, EINVAL);
	EXPECT_AFTER(note.ras.enable = PR_RAS_FEATURE_SITES, EINVAL);
	EXPECT_AFTER(note.ras.table += 2, EINVAL);
	EXPECT_AFTER(note.ras.table = BASE - 8, EINVAL);
	EXPECT_AFTER(note.ras.count = 1000, EINVAL);
	EXPECT_AFTER(note.ras.count = RAS_MAX_SITES + 1, E2BIG);
	EXPECT_AFTER(table[1].offset -= 8, EINVAL);
	EXPECT_AFTER(table[2].len = RAS_MAX_SITE_LEN + 1, EINVAL);
	EXPECT_AFTER(table[0].offset -= BASE / 2, EINVAL);
	EXPECT_AFTER(table[2].offset += BASE, EINVAL);
	EXPECT_AFTER(segments[SEGMENT_TEXT].p_offset = 0x10000, EIO);
}

#define EXPECT_IGNORED_AFTER(change)					\
	do {								\
		struct elf_image *image = new_elf_image(BASE, 3);	\
		pid_t child;						\
									\
		image->change;						\
		child = exec_and_stop(image);				\
		ASSERT_GT(child, 0);					\
		EXPECT_STREQ("", read_child(child, "ras"));		\
		EXPECT_EQ(-1, child_auxval(child, AT_RAS_PROGRAM));	\
		end_child(child);					\
	} while (0)

/* Such a file runs on a stock kernel. */
TEST_F(exec, ignores_other_notes_however_bad)
{
	EXPECT_IGNORED_AFTER(note.name[0] = 'X');
	EXPECT_IGNORED_AFTER(note.header.n_type = 1);
	EXPECT_IGNORED_AFTER(other.header.n_descsz = -1);
	EXPECT_IGNORED_AFTER(other.header.n_namesz = -8);
	EXPECT_IGNORED_AFTER(segments[SEGMENT_NOTE].p_align = 4);
	EXPECT_IGNORED_AFTER(segments[SEGMENT_NOTE].p_offset = 0xfffffff8);
}

TEST_F_TIMEOUT(exec, frees_a_large_table_that_it_refuses, 120)
{
	struct elf_image *large = new_elf_image(BASE, 20000), *program = new_elf_image(0, 20000);
	long before;
	int fd;

	large->table[large->count - 1].len = 0;
	set_interpreter(program, save_elf_image(large, &fd));
	EXPECT_EQ(-EINVAL, outcome_of(program));
	before = kernel_memory();
	for (int i = 0; i < 5; i++)
		EXPECT_EQ(-EINVAL, outcome_of(program));
	EXPECT_LT(kernel_memory() - before, LEAK_LIMIT_KIB);
}

TEST_F(exec, counts_the_table_against_the_address_space)
{
	struct elf_image *large = new_elf_image(BASE, 100000);
	const struct rlimit limit = { 500000, RLIM_INFINITY };

	must(!setrlimit(RLIMIT_AS, &limit));
	EXPECT_EQ(-ENOMEM, outcome_of(large));
}

TEST_HARNESS_MAIN
