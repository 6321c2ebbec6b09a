// SPDX-License-Identifier: GPL-2.0
/*
 * On MIPS, a store through k1 that finds the magic address there is a failed sc.
 */
#include <linux/ptrace.h>
#include <linux/uaccess.h>
#include <asm/branch.h>
#include <asm/ras_tst.h>

#include "internal.h"

void ras_k1_sc_enable(void)
{
	WRITE_ONCE(current->mm->context.ras_k1_sc, true);
}

/* Call on an address error from user mode. May sleep. If true, the thread just goes on. */
bool ras_fixup_k1_sc(struct pt_regs *regs, unsigned long address, bool write)
{
	const u32 __user *code = (const u32 __user *)(instruction_pointer(regs) & ~3UL);
	struct ras_thread thread = {
		.pc = instruction_pointer(regs),
		.sp = user_stack_pointer(regs),
	};
	u32 first, second;
	int result;

	if (!READ_ONCE(current->mm->context.ras_k1_sc) ||
	    get_user(first, code) || get_user(second, code + 1))
		return false;
	result = ras_core_fail_sc(&thread, address, write, RAS_TST_K1_MAGIC, delay_slot(regs),
				  first, second);
	if (result < 0)
		return false;

	guard(irqsave)();
	regs->regs[result] = 0;
	ras_restart(regs, &thread, RAS_EVENT_FAULT);
	return true;
}
