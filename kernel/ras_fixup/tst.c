// SPDX-License-Identifier: GPL-2.0
/*
 * Between the core and /dev/tst: faults in its routine, and what its driver asks.
 */
#include <linux/fcntl.h>
#include <linux/mm.h>
#include <linux/ptrace.h>
#include <linux/uaccess.h>
#include <asm/ras_tst.h>

#include "internal.h"

/* Other code is told apart by its instructions, so that it never takes the mmap lock. */
u32 ras_host_is_tst_page(u32 address)
{
	const u32 __user *code = (const u32 __user *)(address & PAGE_MASK);
	const u32 *routine = (const u32 *)ras_tst_routine;
	u32 word;

	/* The page may be mapped for execution only. */
	for (u32 i = 0; i < ras_tst_size / sizeof(word) && !get_user(word, code + i); i++) {
		if (word != routine[i])
			return false;
	}
	return ras_tst_is_mapped_at(address);
}

/* Call on an address error from user mode. May sleep. */
enum ras_action ras_fixup_tst(struct pt_regs *regs, unsigned long address, bool write)
{
	struct ras_thread thread = {
		.pc = instruction_pointer(regs),
		.sp = user_stack_pointer(regs),
	};
	enum ras_action action;

	action = ras_core_decide_tst(&thread, address, write, RAS_TST_K1_MAGIC, ras_tst_size,
				     ~PAGE_MASK);
	if (action == RAS_ACTION_RESTART) {
		guard(irqsave)();
		ras_restart(regs, &thread, RAS_EVENT_FAULT);
	}
	return action;
}

int ras_tst_check_open(unsigned int flags)
{
	return ras_errno(ras_core_tst_open((flags & O_ACCMODE) != O_RDONLY));
}

int ras_tst_check_mapping(unsigned long start, unsigned long end, unsigned long first_page)
{
	return ras_errno(ras_core_tst_mmap(start, (end - start) >> PAGE_SHIFT, first_page));
}
