// SPDX-License-Identifier: GPL-2.0
/* Moves all of its text to other pages, as interpreters do to get huge ones, and then counts. */
#define _GNU_SOURCE
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

#include "check.h"

#define MOST_MAPPINGS 16

static _Alignas(8) uint64_t wide;
static uint32_t narrow;

static bool step(void)
{
	__atomic_fetch_add(&narrow, 1, __ATOMIC_SEQ_CST);
	__atomic_fetch_add(&wide, WIDE_STEP, __ATOMIC_SEQ_CST);
	return true;
}

static bool is_exact(uint32_t steps)
{
	return narrow == steps && wide == steps * WIDE_STEP;
}

static bool move(char *text, size_t size)
{
	char *copy = mmap(NULL, size, PROT_READ | PROT_WRITE | PROT_EXEC,
			  MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	memcpy(copy, text, size);
	__builtin___clear_cache(copy, copy + size);
	return mremap(copy, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, text) == text;
}

/* That of its libraries too. */
static bool move_all(void)
{
	char *start[MOST_MAPPINGS], *end[MOST_MAPPINGS], line[256];
	FILE *maps = fopen("/proc/self/maps", "r");
	int count = 0, moved = 0;

	while (count < MOST_MAPPINGS && fgets(line, sizeof(line), maps)) {
		if (strstr(line, " r-xp ") && strchr(line, '/'))
			count += sscanf(line, "%p-%p", &start[count], &end[count]) == 2;
	}
	fclose(maps);
	for (int i = 0; i < count; i++)
		moved += move(start[i], end[i] - start[i]);
	return count && moved == count;
}

int main(void)
{
	check_control(THREADS_AND_HANDLERS);
	check(move_all(), "text_is_moved");
	check_race(&(struct race){ "counts_in_moved_text", THREADS_AND_HANDLERS, NULL, step,
				   is_exact, WIDE });
	return checks_done();
}
