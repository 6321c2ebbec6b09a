// SPDX-License-Identifier: GPL-2.0
/*
 * Compare-and-swap on user memory: the entry points, and the steps from which
 * rust/ras_fixup/core/ucas.rs builds it.
 */
#include <linux/cpu.h>
#include <linux/export.h>
#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>
#include <asm/ras_ucas.h>

#include "internal.h"

struct ras_ucas_op {
	u64 found;
	struct page *page;
	unsigned long irq_flags;
};

u32 ras_host_killed(void)
{
	return fatal_signal_pending(current);
}

u32 ras_host_pin(struct ras_ucas_op *op, u32 address)
{
	cond_resched();
	return current->mm &&
	       pin_user_pages_fast(address & PAGE_MASK, 1, FOLL_WRITE, &op->page) == 1;
}

void ras_host_unpin(struct ras_ucas_op *op)
{
	/* A store through the user's mapping has dirtied the PTE. */
	unpin_user_page(op->page);
}

u32 ras_host_fault_in(const char __user *address)
{
	u32 word;

	/*
	 * The read is for what no page fault can mend, such as a bus error:
	 * without it the core would try again for ever.
	 */
	return !fault_in_safe_writeable(address, sizeof(word)) &&
	       !get_user(word, (const u32 __user *)address);
}

u32 ras_host_hold_cpus(void)
{
	cpus_read_lock();
	return num_online_cpus();
}

void ras_host_release_cpus(void)
{
	cpus_read_unlock();
}

u32 ras_host_has_native(u32 size)
{
	return ras_arch_has_cas(size);
}

u32 ras_host_native(struct ras_ucas_op *op, void __user *address, u32 size, u64 old, u64 new)
{
	int err;

	pagefault_disable();
	smp_mb(); /* Fully ordered, like cmpxchg(). */
	err = ras_arch_cas(address, size, old, new, &op->found);
	smp_mb(); /* Likewise. */
	pagefault_enable();
	return !err;
}

/* Interrupts too: the guarantee for sequences covers their handlers. */
void ras_host_enter_exclusive(struct ras_ucas_op *op)
{
	preempt_disable();
	local_irq_save(op->irq_flags);
	pagefault_disable();
}

void ras_host_leave_exclusive(struct ras_ucas_op *op)
{
	pagefault_enable();
	local_irq_restore(op->irq_flags);
	preempt_enable();
}

/* Not every architecture has an eight-byte get_user(). Both halves share a page. */
union ras_halves {
	u64 whole;
	u32 half[2];
};

u32 ras_host_load(struct ras_ucas_op *op, void __user *address, u32 size)
{
	u32 __user *word = address;
	union ras_halves value;

	if (get_user(value.half[0], word) ||
	    (size == sizeof(u64) && get_user(value.half[1], word + 1)))
		return false;
	op->found = size == sizeof(u64) ? value.whole : value.half[0];
	return true;
}

u32 ras_host_store(void __user *address, u32 size, u64 value)
{
	union ras_halves halves = { .whole = value };
	u32 __user *word = address;

	if (size == sizeof(u32))
		return !put_user((u32)value, word);
	return !put_user(halves.half[0], word) && !put_user(halves.half[1], word + 1);
}

u64 ras_host_found(struct ras_ucas_op *op)
{
	return op->found;
}

/* Returns the core's status, and on success fills in @ucas->actual. */
static int run(struct ras_ucas *ucas)
{
	struct ras_ucas_op op;
	int status;

	might_sleep();
	status = ras_core_ucas(&op, TASK_SIZE, ucas->size, ucas->flags, ucas->addr,
			       ucas->expected, ucas->desired);
	if (!status)
		ucas->actual = op.found;
	return status;
}

int ras_host_prctl_ucas(struct ras_ucas __user *argument)
{
	struct ras_ucas ucas;
	int status;

	/* Fail before the swap if its result could not be given back. */
	if (copy_from_user(&ucas, argument, sizeof(ucas)) ||
	    fault_in_safe_writeable((char __user *)&argument->actual, sizeof(ucas.actual)))
		return -RAS_EFAULT;

	status = run(&ucas);
	if (!status && copy_to_user(&argument->actual, &ucas.actual, sizeof(ucas.actual)))
		return -RAS_EFAULT;
	return status;
}

static int run_in_kernel(void __user *p, u32 size, u64 old, u64 new, u64 *actual)
{
	struct ras_ucas ucas = {
		.addr = (unsigned long)p,
		.expected = old,
		.desired = new,
		.size = size,
	};
	int status = run(&ucas);

	if (!status)
		*actual = ucas.actual;
	return ras_errno(status);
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
