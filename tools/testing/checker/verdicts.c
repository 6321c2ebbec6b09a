// SPDX-License-Identifier: GPL-2.0
/*
 * Sweeps each sequence that runner/agreement.py generated, and prints whether
 * it ever gave a wrong result.
 */
#include <stdio.h>

#include "ras.h"
#include "sweep.h"

#define OPERAND 0x01020304

/* The linker collects the records in the order of the sequences. */
extern const struct ras_range ranges[] __asm__("__start_ras_ranges");
extern const struct ras_range ranges_end[] __asm__("__stop_ras_ranges");
extern const struct ras_site sites[] __asm__("__start_ras_sites");
extern const struct ras_site sites_end[] __asm__("__stop_ras_sites");

/* On ARM, a two-store site needs the second argument's register for the old word. */
static uint32_t (*sequence)(void *word, uint32_t operand, uint32_t operand_again);

static uint64_t call(void *word)
{
	return sequence(word, OPERAND, OPERAND);
}

static void judge(const char *kind, size_t number, uintptr_t start, uint32_t len)
{
	struct sweep_score score = {};

	sequence = (void *)start;
	sweep_run(&(struct sweep){
		.start = start,
		.end = start + len,
		.operations = &(struct sweep_operation){ "generated", call },
		.count = 1,
	}, SWEEP_SIGNAL, &score);
	must(score.hit == score.exist);
	printf("verdict %s_%zu %s\n", kind, number, score.wrong ? "bad" : "good");
}

int main(void)
{
	must(!sweep_set_up(SWEEP_SIGNAL));
	for (const struct ras_range *range = ranges; range < ranges_end; range++) {
		uintptr_t start = (uintptr_t)range + range->offset;

		must(!pr_ras(PR_RAS_INSTALL, start, range->len, range->granule));
		judge("sequence", range - ranges, start, range->len);
		must(!pr_ras(PR_RAS_PURGE_ALL, 0, 0, 0));
	}
	must(!pr_ras(PR_RAS_ADD_SITES, (uintptr_t)sites, sites_end - sites, 0));
	for (const struct ras_site *site = sites; site < sites_end; site++)
		judge("site", site - sites, (uintptr_t)site + site->offset,
		      site->len & ~RAS_SITE_TWO_STORES);
	return 0;
}
