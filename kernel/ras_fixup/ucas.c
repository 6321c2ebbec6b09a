// SPDX-License-Identifier: GPL-2.0
/*
 * Compare-and-swap on user memory, for programs and for the kernel.
 */
#include <linux/export.h>
#include <linux/pagemap.h>
#include <linux/uaccess.h>

#include "internal.h"

/* On success, fills in @ucas->actual. */
static int run(struct ras_ucas *ucas, bool may_gate)
{
	struct ras_ucas_op op = { .state.may_gate = may_gate, .request = ucas };
	int status;

	might_sleep();
	status = ras_core_ucas(&op.state, TASK_SIZE, ucas->size, ucas->flags, ucas->addr,
			       ucas->expected, ucas->desired);
	if (!status)
		ucas->actual = (u64)op.state.found_high << 32 | op.state.found_low;
	return ras_errno(status);
}

int ras_ucas_prctl(struct ras_ucas __user *argument)
{
	struct ras_ucas ucas;
	int err;

	/* Fail before the swap if its result could not be given back. */
	if (copy_from_user(&ucas, argument, sizeof(ucas)) ||
	    fault_in_safe_writeable((char __user *)&argument->actual, sizeof(ucas.actual)))
		return -EFAULT;

	err = run(&ucas, ras_may_gate());
	if (!err && copy_to_user(&argument->actual, &ucas.actual, sizeof(ucas.actual)))
		return -EFAULT;
	return err;
}

static int run_in_kernel(void __user *p, u32 size, u64 old, u64 new, u64 *actual)
{
	struct ras_ucas ucas = {
		.addr = (unsigned long)p,
		.expected = old,
		.desired = new,
		.size = size,
	};
	int err = run(&ucas, true);

	if (!err)
		*actual = ucas.actual;
	return err;
}

/**
 * ras_ucas32() - compare and swap a 32-bit word of the current process
 * @p: the word
 * @old: the word is written only if it holds this
 * @new: what to write
 * @actual: receives what the word held
 *
 * Atomic against user sequences, user ll/sc and futex operations on the same
 * word, and fully ordered. Breaks copy-on-write even if the word does not match.
 *
 * Context: Process context, without the mmap lock or the CPU hotplug lock. May
 * sleep.
 * Return: 0 whether or not the word matched; -EFAULT if @p is unmapped,
 * read-only, misaligned or a kernel address; -EINTR on a fatal signal. After an
 * error nothing has been written, to @actual either.
 */
int ras_ucas32(u32 __user *p, u32 old, u32 new, u32 *actual)
{
	u64 found;
	int err = run_in_kernel(p, sizeof(*p), old, new, &found);

	if (!err)
		*actual = found;
	return err;
}
EXPORT_SYMBOL_GPL(ras_ucas32);

/**
 * ras_ucas64() - compare and swap a 64-bit word of the current process
 * @p: the word, aligned to eight bytes
 * @old: the word is written only if it holds this
 * @new: what to write
 * @actual: receives what the word held
 *
 * Context: As for ras_ucas32().
 * Return: As for ras_ucas32().
 */
int ras_ucas64(u64 __user *p, u64 old, u64 new, u64 *actual)
{
	return run_in_kernel(p, sizeof(*p), old, new, actual);
}
EXPORT_SYMBOL_GPL(ras_ucas64);
