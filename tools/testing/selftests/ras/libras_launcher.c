// SPDX-License-Identifier: GPL-2.0
/*
 * The boards run one static file. This one carries a dynamically linked program
 * and its libraries, unpacks them, and starts it. check-libras builds it, with
 * the files on the assembler's include path.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define UNPACK(symbol, name) do {					\
	extern const char symbol##_start[], symbol##_end[];		\
									\
	__asm__(".pushsection .rodata\n"				\
		#symbol "_start: .incbin \"" name "\"\n"		\
		#symbol "_end: .balign 8\n"				\
		".globl " #symbol "_start, " #symbol "_end\n"		\
		".popsection");						\
	unpack("/tmp/" name, symbol##_start, symbol##_end - symbol##_start); \
} while (0)

static void unpack(const char *path, const char *contents, ssize_t size)
{
	int file = open(path, O_WRONLY | O_CREAT, 0755);

	if (file < 0 || write(file, contents, size) != size || close(file)) {
		perror(path);
		exit(EXIT_FAILURE);
	}
}

int main(void)
{
	UNPACK(loader, "loader");
	UNPACK(libc, "libc.so.6");
	UNPACK(libm, "libm.so.6");
	UNPACK(libras, "libras.so.1");
	UNPACK(program, "dynamic");

	execl("/tmp/loader", "loader", "--library-path", "/tmp", "/tmp/dynamic", NULL);
	perror("/tmp/loader");
	return EXIT_FAILURE;
}
