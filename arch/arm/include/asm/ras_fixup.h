/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __ASM_ARM_RAS_FIXUP_H
#define __ASM_ARM_RAS_FIXUP_H

#include <linux/ras_core.h>
#include <asm/page.h>
#include <asm/ptrace.h>

/* From the labels in entry-armv.S. */
extern const struct ras_kuser_helper ras_kuser_cmpxchg, ras_kuser_cmpxchg64;

/* From ARMv6 on, the 32-bit helper has ldrex and strex. */
#define RAS_ARCH {									\
	.instruction_size = 4,								\
	.kuser = {									\
		IS_ENABLED(CONFIG_RAS_FIXUP_KUSER) ? &ras_kuser_cmpxchg64 : NULL,	\
		IS_ENABLED(CONFIG_RAS_FIXUP_KUSER) && __LINUX_ARM_ARCH__ < 6 ?		\
			&ras_kuser_cmpxchg : NULL,					\
	},										\
}

/* The helpers are the only user code above TASK_SIZE. */
static __always_inline bool ras_arch_filter(const struct pt_regs *regs)
{
	return IS_ENABLED(CONFIG_RAS_FIXUP_KUSER) && regs->ARM_pc >= TASK_SIZE;
}

#define ras_arch_pc(regs)	((regs)->ARM_pc)
#define ras_arch_r0(regs)	0
#define ras_arch_r1(regs)	0

/* Between the two stores of a site: the object, and what its first word held. */
#define ras_arch_object(_regs)		((_regs)->ARM_r0)
#define ras_arch_old_word(_regs)	((_regs)->ARM_r1)

static inline void ras_arch_restart_at(struct pt_regs *regs, unsigned long pc)
{
	regs->ARM_pc = pc;
	/* A restart point is outside any Thumb-2 IT block. */
	regs->ARM_cpsr &= ~PSR_IT_MASK;
}

static inline void ras_arch_set_sp(struct pt_regs *regs, unsigned long sp)
{
	regs->ARM_sp = sp;
}

#endif /* __ASM_ARM_RAS_FIXUP_H */
