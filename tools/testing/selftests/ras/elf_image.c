// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>

#include "elf_image.h"

#define LARGEST_PAGE	0x10000
#define SITE_SIZE	4

static uint32_t table_end(uint32_t count)
{
	return offsetof(struct elf_image, table) + count * sizeof(struct ras_site);
}

static uint32_t file_size(uint32_t count)
{
	return table_end(count) + count * SITE_SIZE;
}

/* What says which CPU and ABI it is for comes from this program. */
static Elf32_Ehdr own_header(void)
{
	int fd = open("/proc/self/exe", O_RDONLY);
	Elf32_Ehdr header;

	must(read(fd, &header, sizeof(header)) == sizeof(header));
	close(fd);
	header.e_phoff = offsetof(struct elf_image, segments);
	header.e_phnum = SEGMENTS;
	header.e_shoff = 0;
	header.e_shnum = 0;
	return header;
}

static Elf32_Phdr segment(uint32_t type, uint32_t offset, uint32_t address, uint32_t size,
			  uint32_t flags, uint32_t alignment)
{
	return (Elf32_Phdr){ type, offset, address, address, size, size, flags, alignment };
}

struct elf_image *new_elf_image(uint32_t base, uint32_t count)
{
	const uint32_t size = file_size(count), notes = offsetof(struct elf_image, other);
	const uint32_t data = base + (size / LARGEST_PAGE + 1) * LARGEST_PAGE;
	struct elf_image *image = calloc(1, size);
	Elf32_Phdr *segments;

	must(image);
	image->header = own_header();
	image->header.e_type = base ? ET_EXEC : ET_DYN;
	image->header.e_entry = base;
	segments = image->segments;
	segments[SEGMENT_TEXT] = segment(PT_LOAD, 0, base, size, PF_R | PF_X, LARGEST_PAGE);
	segments[SEGMENT_DATA] = segment(PT_LOAD, 0, data, 16, PF_R | PF_W, LARGEST_PAGE);
	segments[SEGMENT_OTHER_NOTE] = segment(PT_NOTE, notes, base + notes, sizeof(image->other),
					       PF_R, RAS_NOTE_ALIGN);
	segments[SEGMENT_NOTE] = segment(PT_NOTE, notes, base + notes, 2 * sizeof(image->other),
					 PF_R, RAS_NOTE_ALIGN);

	image->note = (struct elf_note){
		.header	= { sizeof(RAS_NOTE_NAME), sizeof(struct ras_note), RAS_NOTE_SITES },
		.name	= RAS_NOTE_NAME,
		.ras	= { .table = base + table_end(0), .count = count },
	};
	image->other = (struct elf_note){ image->note.header, "GNU", { .count = -1 } };
	image->count = count;
	for (uint32_t i = 0; i < count; i++)
		image->table[i] = (struct ras_site){ table_end(count) + i * SITE_SIZE - table_end(i),
						     SITE_SIZE };
	return image;
}

const char *save_elf_image(const struct elf_image *image, int *fd)
{
	static char path[32];

	*fd = memfd_create("image", 0);
	must(write(*fd, image, file_size(image->count)) == file_size(image->count));
	snprintf(path, sizeof(path), "/proc/self/fd/%d", *fd);
	return path;
}

void set_interpreter(struct elf_image *image, const char *path)
{
	snprintf(image->interpreter, sizeof(image->interpreter), "%s", path);
	image->segments[SEGMENT_INTERPRETER] =
		segment(PT_INTERP, offsetof(struct elf_image, interpreter), 0, strlen(path) + 1,
			PF_R, 1);
}

pid_t exec_and_stop(const struct elf_image *image)
{
	int fd, status;
	const char *path = save_elf_image(image, &fd);
	pid_t child = fork();

	if (!child) {
		must(!ptrace(PTRACE_TRACEME, 0, 0, 0));
		execl(path, "image", NULL);
		_exit(errno);
	}
	close(fd);
	must(waitpid(child, &status, 0) == child);
	if (WIFEXITED(status))
		return -WEXITSTATUS(status);
	if (WIFSTOPPED(status) && WSTOPSIG(status) == SIGTRAP)
		return child;
	if (WIFSTOPPED(status))
		end_child(child);
	return 0;
}

void end_child(pid_t child)
{
	must(!kill(child, SIGKILL) && wait_for(child) == -SIGKILL);
}

static const char *path_of(pid_t child, const char *name)
{
	static char path[32];

	snprintf(path, sizeof(path), "/proc/%d/%s", child, name);
	return path;
}

const char *read_child(pid_t child, const char *name)
{
	return read_file(path_of(child, name));
}

long child_auxval(pid_t child, uint32_t type)
{
	int fd = open(path_of(child, "auxv"), O_RDONLY);
	uint32_t entry[2];

	do {
		must(read(fd, entry, sizeof(entry)) == sizeof(entry));
	} while (entry[0] != type && entry[0] != AT_NULL);
	close(fd);
	return entry[0] == type ? entry[1] : -1;
}
