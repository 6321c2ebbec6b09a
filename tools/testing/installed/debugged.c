// SPDX-License-Identifier: GPL-2.0
/*
 * What runner/debugger.py steps through. It adds to each counter in turn until
 * the debugger sets "finished", and then reports what it and the kernel counted.
 */
#include <ras.h>
#include <stdio.h>

#include "check.h"

/* This changes both halves, so that half a store shows. */
#define BOTH_HALVES 0x100000001ULL

/* By these names they stay calls of libras. */
uint64_t fetch_add_8(uint64_t *object, uint64_t operand, int order) __asm__("__atomic_fetch_add_8");
uint64_t add_fetch_8(uint64_t *object, uint64_t operand, int order) __asm__("__atomic_add_fetch_8");

static long inline_count, narrow_count;
static uint64_t wide_count, wide_new_count;
static volatile bool finished;
static volatile unsigned int next_line;

static void add_inline(void)
{
	__atomic_fetch_add(&inline_count, 1, __ATOMIC_SEQ_CST);
	next_line++;
}

static void add_narrow(void)
{
	InterlockedExchangeAdd(&narrow_count, 1);
	next_line++;
}

static void add_wide(void)
{
	fetch_add_8(&wide_count, BOTH_HALVES, __ATOMIC_SEQ_CST);
	next_line++;
}

/* On MIPS, this one's second store is not in a delay slot, so gdb can stop there. */
static void add_wide_new(void)
{
	add_fetch_8(&wide_new_count, BOTH_HALVES, __ATOMIC_SEQ_CST);
	next_line++;
}

static struct adder {
	void (*volatile add)(void);
	unsigned long restarts, undos;
} adders[] = { { add_inline }, { add_narrow }, { add_wide }, { add_wide_new } };

static void run(struct adder *adder)
{
	adder->restarts -= sum_of_counters("site");
	adder->undos -= sum_of_counters("undo");
	adder->add();
	adder->restarts += sum_of_counters("site");
	adder->undos += sum_of_counters("undo");
}

static void report(const char *name, unsigned long long count, const struct adder *adder)
{
	printf("%s: count %llu, restarts %lu, undos %lu\n", name, count, adder->restarts,
	       adder->undos);
}

int main(void)
{
	unsigned int rounds;

	for (rounds = 0; !finished; rounds++) {
		for (size_t i = 0; i < sizeof(adders) / sizeof(*adders); i++)
			run(&adders[i]);
	}
	printf("rounds %u\n", rounds);
	report("inline", inline_count, &adders[0]);
	report("narrow", narrow_count, &adders[1]);
	report("wide", wide_count, &adders[2]);
	report("wide_new", wide_new_count, &adders[3]);
	return 0;
}
