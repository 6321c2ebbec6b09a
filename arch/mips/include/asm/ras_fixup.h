/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __ASM_MIPS_RAS_FIXUP_H
#define __ASM_MIPS_RAS_FIXUP_H

#include <linux/ras_core.h>
#include <asm/mipsregs.h>
#include <asm/ptrace.h>

#define RAS_ARCH { .instruction_size = 4 }

/* The TST routine needs no hook: it finds out from k1. */
static __always_inline bool ras_arch_filter(const struct pt_regs *regs)
{
	return false;
}

/* Bit 0 of EPC selects MIPS16 or microMIPS, and a restart keeps it. */
#define ras_arch_pc(regs)	((regs)->cp0_epc & ~1UL)
#define ras_arch_r0(regs)	0
#define ras_arch_r1(regs)	0

/* Between the two stores of a site: the object, and what its first word held. */
#define ras_arch_object(_regs)		((_regs)->regs[4])
#define ras_arch_old_word(_regs)	((_regs)->regs[2])

static inline void ras_arch_restart_at(struct pt_regs *regs, unsigned long pc)
{
	regs->cp0_epc = pc | (regs->cp0_epc & 1);
	regs->cp0_cause &= ~CAUSEF_BD;
	/* No system call to restart any more. */
	regs->regs[0] = 0;
}

static inline void ras_arch_set_sp(struct pt_regs *regs, unsigned long sp)
{
	regs->regs[29] = sp;
}

#endif /* __ASM_MIPS_RAS_FIXUP_H */
