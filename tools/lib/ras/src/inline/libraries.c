// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * libras_start: tells the kernel of each shared object that was built with ras-inline.
 *
 * Such an object's code can run before its own constructors do: another library
 * that starts a thread may be bound to its copy of an inline function. So whoever
 * comes first starts them all, and this library asks to be the first. A program
 * needs none of that, as exec starts it.
 */
#define _GNU_SOURCE
#include <link.h>
#include <stdbool.h>
#include <string.h>

#include "object.h"

/* Of earlier releases. It holds the distance from itself to the struct ras_object. */
#define NOTE_DISTANCE	1

#define ROUND_UP(size, alignment) (((size) + (alignment) - 1) & -(alignment))

/* Whether the object has these bytes, in a segment with that permission. */
static bool has(const struct dl_phdr_info *loaded, uintptr_t address, size_t size, int permission)
{
	for (unsigned int i = 0; i < loaded->dlpi_phnum; i++) {
		const Elf32_Phdr *segment = &loaded->dlpi_phdr[i];
		uintptr_t offset = address - loaded->dlpi_addr - segment->p_vaddr;

		if (segment->p_type == PT_LOAD && segment->p_flags & permission &&
		    offset <= segment->p_memsz && size <= segment->p_memsz - offset)
			return address % 4 == 0;
	}
	return false;
}

/* A note may be anybody's, and a tool may have moved it. */
static void start_if_sound(const struct dl_phdr_info *loaded, uintptr_t address)
{
	struct ras_object *object = (struct ras_object *)address;

	if (has(loaded, address, sizeof(*object), PF_W) &&
	    has(loaded, (uintptr_t)object->start, (char *)object->stop - (char *)object->start, PF_R))
		ras_start(object);
}

static void start_noted(const struct dl_phdr_info *loaded, const Elf32_Nhdr *note, const void *data)
{
	if (note->n_namesz != sizeof(RAS_NOTE_NAME) ||
	    memcmp(note + 1, RAS_NOTE_NAME, sizeof(RAS_NOTE_NAME)))
		return;
	if (note->n_type == RAS_NOTE_SITES && note->n_descsz == sizeof(struct ras_note))
		start_if_sound(loaded, loaded->dlpi_addr + ((const struct ras_note *)data)->user);
	if (note->n_type == NOTE_DISTANCE && note->n_descsz == sizeof(int32_t))
		start_if_sound(loaded, (uintptr_t)data + *(const int32_t *)data);
}

static void read_notes(const struct dl_phdr_info *loaded, const char *notes, size_t size,
		       uint64_t alignment)
{
	for (uint64_t next = 0; next + sizeof(Elf32_Nhdr) <= size;) {
		const Elf32_Nhdr *note = (const Elf32_Nhdr *)(notes + next);
		uint64_t data = ROUND_UP(next + sizeof(*note) + note->n_namesz, alignment);

		next = ROUND_UP(data + note->n_descsz, alignment);
		if (next <= size)
			start_noted(loaded, note, notes + data);
	}
}

static int start_loaded(struct dl_phdr_info *loaded, size_t size, void *unused)
{
	for (unsigned int i = 0; i < loaded->dlpi_phnum; i++) {
		const Elf32_Phdr *segment = &loaded->dlpi_phdr[i];
		uintptr_t notes = loaded->dlpi_addr + segment->p_vaddr;

		if (segment->p_type == PT_NOTE && has(loaded, notes, segment->p_filesz, PF_R))
			read_notes(loaded, (const char *)notes, segment->p_filesz,
				   segment->p_align == 8 ? 8 : 4);
	}
	return 0;
}

#ifdef RAS_SHARED_LIBRARY
__attribute__((__constructor__))
#endif
static void start_all(void)
{
	dl_iterate_phdr(start_loaded, NULL);
}

void ras_start_object(struct ras_object *object)
{
	/* Then whoever started it has started all that came with it. */
	if (object->started)
		return;
	ras_start(object);
	start_all();
}
