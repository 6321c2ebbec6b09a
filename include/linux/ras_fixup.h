/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Restartable atomic sequences: what the rest of the kernel calls.
 * See Documentation/ras_fixup/internals.rst.
 */
#ifndef _LINUX_RAS_FIXUP_H
#define _LINUX_RAS_FIXUP_H

#include <linux/errno.h>
#include <linux/ras_core.h>
#include <linux/ras_hooks.h>
#include <linux/ras_space.h>
#include <linux/types.h>

enum ras_emulated {
	/* First, as assembly counts it too. */
	RAS_EMULATED_RDHWR,
	RAS_EMULATED_LL,
	RAS_EMULATED_SC,
	RAS_EMULATED_SYNC,
	RAS_NR_EMULATED
};

extern unsigned long ras_emulated[RAS_NR_EMULATED];

static inline void ras_fixup_count_emulated(enum ras_emulated instruction)
{
	if (!IS_ENABLED(CONFIG_RAS_FIXUP))
		return;
	/* Masking interrupts would add a tenth to a trap, so preemption may lose a count. */
	data_race(ras_emulated[instruction]++);
}

#ifdef CONFIG_RAS_FIXUP

int ras_ucas32(u32 __user *p, u32 old, u32 new, u32 *actual);
int ras_ucas64(u64 __user *p, u64 old, u64 new, u64 *actual);

int ras_fixup_prctl(unsigned long op, unsigned long arg0, unsigned long arg1, unsigned long arg2);

#else

static inline int ras_fixup_prctl(unsigned long op, unsigned long arg0, unsigned long arg1,
				  unsigned long arg2)
{
	return -EINVAL;
}

#endif /* CONFIG_RAS_FIXUP */

#endif /* _LINUX_RAS_FIXUP_H */
