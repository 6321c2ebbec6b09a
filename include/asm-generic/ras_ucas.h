/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _ASM_GENERIC_RAS_UCAS_H
#define _ASM_GENERIC_RAS_UCAS_H

/* Linux 6.12's futex.h needs this and does not say so. */
#include <linux/mutex.h>
#include <asm/futex.h>

/* For CPUs whose only compare-and-swap is the one that futexes use. */
static inline int ras_arch_cas(void __user *p, u32 size, u64 old, u64 new, u64 *found)
{
	u32 word = 0;
	int err = futex_atomic_cmpxchg_inatomic(&word, p, old, new);

	*found = word;
	return err;
}

#endif /* _ASM_GENERIC_RAS_UCAS_H */
