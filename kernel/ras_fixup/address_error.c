// SPDX-License-Identifier: GPL-2.0
/*
 * On MIPS, a store through k1 raises an address error if the kernel has been
 * entered since k1 was set. It may be that of /dev/tst, or stand in for sc.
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

static void read_sc(struct pt_regs *regs, struct ras_address_error *error)
{
	const u32 __user *code = (const u32 __user *)(instruction_pointer(regs) & ~3UL);

	error->in_delay_slot = delay_slot(regs);
	error->traced = current->ptrace & PT_PTRACED;
	error->may_be_sc = READ_ONCE(current->mm->context.ras_k1_sc) &&
			   !get_user(error->code[0], code) && !get_user(error->code[1], code + 1);
}

/**
 * ras_fixup_address_error() - call on an address error from user mode
 * @regs: the registers of user mode
 *
 * Context: May sleep.
 * Return: RAS_ACTION_RESTART if the thread just goes on, RAS_ACTION_REFUSE if it
 * must get SIGBUS, and else RAS_ACTION_NONE.
 */
enum ras_action ras_fixup_address_error(struct pt_regs *regs)
{
	const unsigned int exception = (regs->cp0_cause & CAUSEF_EXCCODE) >> CAUSEB_EXCCODE;
	struct ras_address_error error = {
		.address		= regs->cp0_badvaddr,
		.write			= exception == EXCCODE_ADES,
		.magic			= RAS_TST_K1_MAGIC,
		.tst_size		= ras_tst_size,
		.page_offset_mask	= ~PAGE_MASK,
	};
	struct ras_thread thread = {
		.pc		= instruction_pointer(regs),
		.sp		= user_stack_pointer(regs),
		.rewinds	= ras_rewinds,
	};
	enum ras_action action;

	read_sc(regs, &error);
	action = ras_core_address_error(&thread, &error);
	if (action == RAS_ACTION_RESTART) {
		guard(irqsave)();
		if (thread.scheme == RAS_SCHEME_SC)
			regs->regs[error.sc_register] = 0;
		ras_restart(regs, &thread, RAS_EVENT_FAULT);
	}
	return action;
}
