// SPDX-License-Identifier: GPL-2.0
/*
 * Code that runs before any constructor: .preinit_array, and a malloc() that the C
 * library's own start-up calls. On MIPS I their thread pointer is the kernel's word.
 */
#include <string.h>

#include "check.h"

static __thread size_t allocations;
static uint32_t count;

void *malloc(size_t size)
{
	static _Alignas(8) char heap[1 << 22];
	static size_t used;
	size_t start = __atomic_fetch_add(&used, (size + 7) & -8, __ATOMIC_RELAXED);

	allocations++;
	return start + size <= sizeof(heap) ? heap + start : NULL;
}

void free(void *block)
{
}

void *calloc(size_t number, size_t size)
{
	void *(*volatile allocate)(size_t) = malloc;

	return allocate(number * size);
}

/* The heap has room behind any block. */
void *realloc(void *old, size_t size)
{
	void *block = malloc(size);

	return old && block ? memmove(block, old, size) : block;
}

static bool add(void)
{
	__atomic_fetch_add(&count, 1, __ATOMIC_SEQ_CST);
	return true;
}

static bool is_exact(uint32_t steps)
{
	return count == steps;
}

static void race_early(void)
{
	check_control(THREADS_AND_HANDLERS);
	check_race(&(struct race){ "before_constructors", THREADS_AND_HANDLERS, NULL, add, is_exact,
				   NARROW });
}

static void (*const preinit)(void) __attribute__((used, section(".preinit_array"))) = race_early;

int main(void)
{
	check(allocations, "its_own_malloc_is_used");
	return checks_done();
}
