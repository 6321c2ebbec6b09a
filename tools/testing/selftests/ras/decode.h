/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Just enough of each instruction set to list the boundaries of a sequence.
 */
#ifndef RAS_DECODE_H
#define RAS_DECODE_H

#include <stdbool.h>
#include <stdint.h>

#if defined(__sh__) || defined(DECODE_COMPACT)
typedef uint16_t instruction_t;
#else
typedef uint32_t instruction_t;
#endif

/* The first argument. */
#ifdef __arm__
#define WORD_REGISTER 0
#else
#define WORD_REGISTER 4
#endif

struct instruction {
	bool has_delay_slot;
	bool ends_path;		/* the next instruction does not follow from it */
	uintptr_t target;	/* of a relative branch, or 0 */
	bool loads;
	bool stores;
	unsigned int base;	/* the register that addresses memory */
};

struct instruction decode(uintptr_t address);

#endif /* RAS_DECODE_H */
