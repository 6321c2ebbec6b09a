// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * libras_start: tells the kernel of each object that was built with ras-inline.
 *
 * An object's code can run before its own constructors do: a library that starts
 * a thread may be bound to the program's copy of an inline function. So whoever
 * comes first starts them all, and the shared library asks to be the first.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <link.h>
#include <string.h>

#include "object.h"
#include "process.h"

/* As when the dynamic linker cannot start a program. */
#define CANNOT_START 127

#define NEEDS "this program needs a uniprocessor kernel with CONFIG_RAS_FIXUP and site tables"
#define ROUND_UP(size, alignment) (((size) + (alignment) - 1) & -(alignment))

#define refuse(why) give_up("ras-inline: " why "\n", sizeof("ras-inline: " why "\n") - 1)

static _Noreturn void give_up(const char *line, size_t length)
{
	ras_syscall(write, 2, line, length);
	for (;;)
		ras_syscall(exit_group, CANNOT_START);
}

static void start(struct ras_object *object)
{
	long features, err;

	if (object->started)
		return;
	err = ras_syscall(prctl, PR_RAS, PR_RAS_ADD_SITES, object->start,
			  object->stop - object->start);
	if (!err && object->enable)
		err = ras_syscall(prctl, PR_RAS, PR_RAS_ENABLE, object->enable);
	object->started = !err;
	if (!err)
		return;

	features = ras_syscall(prctl, PR_RAS, PR_RAS_FEATURES);
	if (features < 0 || (PR_RAS_FEATURE_SITES | object->enable) & ~features)
		refuse(NEEDS);
	if (err == -EINVAL)
		refuse("the linker did not sort the section ras_sites; use GNU ld 2.36 or later");
	if (err == -EEXIST)
		refuse("another site table or mapping is in this program's way");
	refuse("the kernel has no room for this program's sites");
}

static void start_noted(const char *next, const char *end, size_t alignment)
{
	while (next + sizeof(Elf32_Nhdr) <= end) {
		const Elf32_Nhdr *note = (const Elf32_Nhdr *)next;
		const char *name = (const char *)(note + 1);
		const char *data = next + ROUND_UP(sizeof(*note) + note->n_namesz, alignment);

		next = data + ROUND_UP(note->n_descsz, alignment);
		if (next <= end && note->n_type == RAS_NOTE_TYPE &&
		    note->n_namesz == sizeof(RAS_NOTE_NAME) &&
		    !memcmp(name, RAS_NOTE_NAME, sizeof(RAS_NOTE_NAME)))
			start((struct ras_object *)(data + *(const int32_t *)data));
	}
}

static int start_loaded(struct dl_phdr_info *loaded, size_t size, void *unused)
{
	for (unsigned int i = 0; i < loaded->dlpi_phnum; i++) {
		const Elf32_Phdr *segment = &loaded->dlpi_phdr[i];
		const char *notes = (const char *)(loaded->dlpi_addr + segment->p_vaddr);

		if (segment->p_type == PT_NOTE)
			start_noted(notes, notes + segment->p_filesz,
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
	start(object);
	start_all();
}
