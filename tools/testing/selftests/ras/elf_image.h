/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Small ELF files with a site table and a note, for exec to read. None of their
 * code ever runs.
 */
#ifndef RAS_ELF_IMAGE_H
#define RAS_ELF_IMAGE_H

#include <elf.h>

#include "harness.h"

enum { SEGMENT_INTERPRETER, SEGMENT_TEXT, SEGMENT_DATA, SEGMENT_OTHER_NOTE, SEGMENT_NOTE, SEGMENTS };

struct elf_note {
	Elf32_Nhdr header;
	char name[4];
	struct ras_note ras;
} __attribute__((aligned(RAS_NOTE_ALIGN)));

struct elf_image {
	Elf32_Ehdr header;
	Elf32_Phdr segments[SEGMENTS];
	char interpreter[32];
	/* Somebody else's note comes first, in a segment of its own and in ours. */
	struct elf_note other, note;
	uint32_t count;
	struct ras_site table[];
};

/* Linked for the address @base, or if that is 0 for any. Its sites follow the table. */
struct elf_image *new_elf_image(uint32_t base, uint32_t count);
/* Writes it out, and gives a path that stays good until @fd is closed. */
const char *save_elf_image(const struct elf_image *image, int *fd);
void set_interpreter(struct elf_image *image, const char *path);

/*
 * Gives a child that has stopped before the first instruction of @image, or minus
 * the error of execve(). It is 0 if exec killed the child.
 */
pid_t exec_and_stop(const struct elf_image *image);
void end_child(pid_t child);
/* /proc/<child>/<name> */
const char *read_child(pid_t child, const char *name);
/* Of its auxiliary vector, or -1 if there is no such entry. */
long child_auxval(pid_t child, uint32_t type);

#endif /* RAS_ELF_IMAGE_H */
