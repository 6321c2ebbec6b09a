// SPDX-License-Identifier: GPL-2.0
/*
 * The site tables and features that exec puts in force.
 *
 * A table is read from the file and checked while execve() can still return an
 * error. Once the file is mapped, the table only has to follow it there.
 */
#include <linux/binfmts.h>
#include <linux/fs.h>
#include <linux/ras_exec.h>
#include <linux/sched.h>
#include <linux/unaligned.h>

#include "internal.h"

/* How far into a segment the note may lie. */
#define NOTE_WORDS	64

static_assert(sizeof(struct ras_segment) == sizeof(struct elf_phdr));
static_assert(sizeof(RAS_NOTE_NAME) == sizeof(u32));

static int read_table(struct ras_slot *slot, struct mm_struct *mm, struct file *file,
		      const struct ras_file *elf)
{
	const struct ras_records records = {
		.address	= elf->note.table,
		.count		= elf->note.count,
		.file		= file,
		.file_offset	= elf->table_offset,
	};

	if (!ras_space_get(mm))
		return -ENOMEM;
	if (!records.count)
		return 0;
	if (!ras_space_has_room(mm, ras_table_size(records.count)))
		return -ENOMEM;
	return ras_table_read(slot, &records) ?:
	       ras_errno(ras_core_check_loaded(elf, slot->span.start, slot->span.len));
}

static noinline int read_notes(struct ras_exec *exec, struct mm_struct *mm, struct file *file,
			       const struct ras_segment *segment, u32 segments, u32 index)
{
	struct ras_file elf = {
		.segment	= segment,
		.segments	= segments,
		.note_name	= get_unaligned((const u32 *)RAS_NOTE_NAME),
		.built		= ras_built_features(),
	};
	u32 notes[NOTE_WORDS] __uninitialized;
	loff_t offset = segment[index].offset;
	ssize_t size;
	int status;

	size = kernel_read(file, notes, min(segment[index].file_size, sizeof(notes)), &offset);
	if (size < 0)
		return size;
	status = ras_core_read_notes(&elf, notes, size / sizeof(u32));
	if (status)
		return status == -RAS_ESRCH ? 0 : ras_errno(status);
	exec->has_note = true;
	exec->note = elf.note;
	return read_table(&exec->slot, mm, file, &elf);
}

/**
 * ras_fixup_exec_read() - find out what a file asks for
 * @exec: receives that
 * @bprm: the exec that is under way
 * @file: the program or its interpreter
 * @phdr: its program headers
 * @count: how many those are
 *
 * Return: 0, whether or not it asks for anything, or the error for execve().
 */
int ras_fixup_exec_read(struct ras_exec *exec, struct linux_binprm *bprm, struct file *file,
			const struct elf_phdr *phdr, unsigned int count)
{
	const struct ras_segment *segment = (const struct ras_segment *)phdr;
	int err = 0;

	for (u32 at = 0; !err && !exec->has_note; at++) {
		int skipped = ras_core_next_notes(segment + at, count - at);

		if (skipped < 0)
			break;
		at += skipped;
		err = read_notes(exec, bprm->mm, file, segment, count, at);
	}
	return err;
}

int __ras_fixup_exec_start(struct ras_exec *exec, enum ras_exec_role role, unsigned long bias)
{
	const u32 records = exec->note.table + bias;
	struct mm_struct *mm = current->mm;
	int err = 0;

	if (exec->slot.table) {
		ras_table_move(&exec->slot, bias);
		err = ras_tables_insert(mm, &exec->slot, records);
	}
	if (IS_ENABLED(CONFIG_RAS_FIXUP_K1_SC) && !err)
		err = ras_enable(exec->note.enable);
	mm->ras_space->from_exec[role] = records;
	return err;
}

void __ras_fixup_exec_free(struct ras_exec *exec)
{
	ras_table_free(exec->slot.table);
}
