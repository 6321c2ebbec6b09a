/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __ASM_SH_RAS_FIXUP_H
#define __ASM_SH_RAS_FIXUP_H

#include <asm/ptrace.h>

#define RAS_ARCH { .instruction_size = 2, .has_gusa = IS_ENABLED(CONFIG_RAS_FIXUP_GUSA) }

/* A gUSA region makes the stack pointer negative. */
static __always_inline bool ras_arch_filter(const struct pt_regs *regs)
{
	return (long)regs->regs[15] < 0;
}

#define ras_arch_pc(regs)	((regs)->pc)
#define ras_arch_r0(_regs)	((_regs)->regs[0])
#define ras_arch_r1(_regs)	((_regs)->regs[1])

/* Between the two stores of a site: the object, and what its first word held. */
#define ras_arch_object(_regs)		((_regs)->regs[4])
#define ras_arch_old_word(_regs)	((_regs)->regs[0])

static inline void ras_arch_restart_at(struct pt_regs *regs, unsigned long pc)
{
	regs->pc = pc;
	/* Restarting a system call would read the code before the new PC. */
	regs->tra = -1;
}

static inline void ras_arch_set_sp(struct pt_regs *regs, unsigned long sp)
{
	regs->regs[15] = sp;
}

#endif /* __ASM_SH_RAS_FIXUP_H */
