// SPDX-License-Identifier: GPL-2.0
/*
 * Sweeps each sequence that runner/agreement.py generated, and prints whether
 * it ever gave a wrong result.
 */
#include <stdio.h>

#include "ras.h"
#include "sweep.h"

/* The linker collects the records in the order of the sequences. */
extern const struct ras_range first[] __asm__("__start_ras_ranges");
extern const struct ras_range last[] __asm__("__stop_ras_ranges");

static uint32_t (*sequence)(void *word, uint32_t operand);

static uint64_t call(void *word)
{
	return sequence(word, 0x01020304);
}

int main(void)
{
	must(!sweep_set_up(SWEEP_SIGNAL));
	for (const struct ras_range *range = first; range < last; range++) {
		uintptr_t start = (uintptr_t)range + range->offset;
		struct sweep_score score = {};

		sequence = (void *)start;
		must(!pr_ras(PR_RAS_INSTALL, start, range->len, range->granule));
		sweep_run(&(struct sweep){
			.start = start,
			.end = start + range->len,
			.operations = &(struct sweep_operation){ "generated", call },
			.count = 1,
		}, SWEEP_SIGNAL, &score);
		must(!pr_ras(PR_RAS_PURGE_ALL, 0, 0, 0) && score.hit == score.exist);
		printf("verdict sequence_%zu %s\n", range - first, score.wrong ? "bad" : "good");
	}
	return 0;
}
