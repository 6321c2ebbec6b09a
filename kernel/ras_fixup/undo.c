// SPDX-License-Identifier: GPL-2.0
/*
 * Taking back the first of a site's two stores.
 */
#include <linux/ptrace.h>
#include <linux/uaccess.h>

#include "internal.h"

/*
 * Runs in any context, with interrupts off. The thread has just stored there, so
 * this fails only if its registers do not follow the ABI.
 */
bool ras_undo(struct pt_regs *regs, enum ras_event event)
{
	unsigned long object = ras_arch_object(regs);
	bool done;

	pagefault_disable();
	done = IS_ALIGNED(object, sizeof(u32)) &&
	       !put_user(ras_arch_old_word(regs), (u32 __user *)object);
	pagefault_enable();
	ras_undos[event]++;
	return done;
}
