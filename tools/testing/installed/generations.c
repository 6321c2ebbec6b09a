// SPDX-License-Identifier: GPL-2.0
/* The plugin's sites, the released macros' and libras's race on the same objects. */
#include <stddef.h>

#include "check.h"

/* In released_add.c. */
void add_as_released(uint32_t *word, uint64_t *wide);

uint32_t library_add_4(uint32_t *word, uint32_t by, int order) __asm__("__atomic_fetch_add_4");
uint64_t library_add_8(uint64_t *wide, uint64_t by, int order) __asm__("__atomic_fetch_add_8");

static uint32_t *word;
static uint64_t *wide;

/* The eight bytes lie across two pages. */
static void map_objects(void)
{
	char *pages = map_pages(2, true);

	word = (uint32_t *)pages;
	wide = (uint64_t *)(pages + 4096 - 4);
}

static bool add_in_three_ways(void)
{
	__atomic_fetch_add(word, 1, __ATOMIC_SEQ_CST);
	__atomic_fetch_add(wide, WIDE_STEP, __ATOMIC_SEQ_CST);
	add_as_released(word, wide);
	library_add_4(word, 1, __ATOMIC_SEQ_CST);
	library_add_8(wide, WIDE_STEP, __ATOMIC_SEQ_CST);
	return true;
}

static bool word_is_exact(uint32_t steps)
{
	return *word == 3 * steps;
}

static bool wide_is_exact(uint32_t steps)
{
	return __atomic_load_n(wide, __ATOMIC_SEQ_CST) == 3 * steps * WIDE_STEP;
}

int main(void)
{
	check_control(THREADS_AND_HANDLERS);
	check_race(&(struct race){ "four_bytes", THREADS_AND_HANDLERS, map_objects,
				   add_in_three_ways, word_is_exact, NARROW });
	check_race(&(struct race){ "eight_bytes", PROCESSES_AND_HANDLERS, map_objects,
				   add_in_three_ways, wide_is_exact, WIDE });
	return checks_done();
}
