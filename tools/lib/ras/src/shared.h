/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What the copies of libras in one process must have in common. It is exported,
 * so the dynamic linker gives them all the first copy's. A new layout needs a
 * new name.
 */
#ifndef RAS_SHARED_H
#define RAS_SHARED_H

#define RAS_LOCKS 64

#ifndef __ASSEMBLER__
#include <stdint.h>

/**
 * struct ras_shared - defined in shared.S
 * @avoids_gate: take a lock where PR_RAS_UCAS would stop the other CPUs
 * @small_locks: for up to eight bytes, held with signals blocked
 * @large_locks: for the rest; a signal handler may find one of these held
 */
struct ras_shared {
	uint32_t avoids_gate;
	volatile uint32_t small_locks[RAS_LOCKS];
	volatile uint32_t large_locks[RAS_LOCKS];
};

extern struct ras_shared __ras_shared_v1;
#define ras_shared __ras_shared_v1

static inline unsigned int ras_lock_index(const volatile void *object)
{
	return (uintptr_t)object / 16 % RAS_LOCKS;
}
#endif

#endif /* RAS_SHARED_H */
