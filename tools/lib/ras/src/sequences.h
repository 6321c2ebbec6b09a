/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The functions of sequences.S that the rest of libras calls. */
#ifndef RAS_SEQUENCES_H
#define RAS_SEQUENCES_H

#include <stdbool.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)

#define DECLARE_WIDTH(n, type)							\
	type ras_load_##n(volatile void *object, int order);			\
	void ras_store_##n(volatile void *object, type value, int order);	\
	type ras_exchange_##n(volatile void *object, type value);		\
	bool ras_c11_cas_##n(volatile void *object, type expected[], type desired);

DECLARE_WIDTH(1, uint8_t)
DECLARE_WIDTH(2, uint16_t)
DECLARE_WIDTH(4, uint32_t)
DECLARE_WIDTH(8, uint64_t)

void ras_fence(void);

#pragma GCC visibility pop

#endif /* RAS_SEQUENCES_H */
