// SPDX-License-Identifier: GPL-2.0
/* A library that knows nothing of us, and says whether its constructor came first. */
#include <stddef.h>
#include <unistd.h>

extern char **environ;

/* The C library's own constructor sets environ. */
static void __attribute__((constructor)) report(void)
{
	if (!environ)
		(void)!write(STDOUT_FILENO, "# first\n", 8);
}
