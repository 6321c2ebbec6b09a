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

/* The core sees only the state. It has checked the request before any step runs. */
struct ras_ucas_op {
	struct ras_ucas_state state;
	const struct ras_ucas *request;
	struct page *page;
	unsigned long irq_flags;
};

/* Not every architecture has an eight-byte get_user(). Both halves share a page. */
union ras_halves {
	u64 whole;
	u32 half[2];
};

static struct ras_ucas_op *op_of(struct ras_ucas_state *state)
{
	return container_of(state, struct ras_ucas_op, state);
}

static u32 __user *word_of(struct ras_ucas_state *state)
{
	return u64_to_user_ptr(op_of(state)->request->addr);
}

static bool is_wide(struct ras_ucas_state *state)
{
	return op_of(state)->request->size == sizeof(u64);
}

static void set_found(struct ras_ucas_state *state, u64 found)
{
	state->found_low = lower_32_bits(found);
	state->found_high = upper_32_bits(found);
}

static int failure(void)
{
	return fatal_signal_pending(current) ? -RAS_EINTR : -RAS_EFAULT;
}

int ras_host_acquire(struct ras_ucas_state *state)
{
	struct ras_ucas_op *op = op_of(state);

	cond_resched();
	if (fatal_signal_pending(current) || !current->mm ||
	    pin_user_pages_fast(op->request->addr & PAGE_MASK, 1, FOLL_WRITE, &op->page) != 1)
		return failure();

	cpus_read_lock();
	state->online_cpus = num_online_cpus();
	state->native = ras_arch_has_cas(op->request->size);
	state->forced_tier = ras_read_forced_tier();
	return 0;
}

void ras_host_release(struct ras_ucas_state *state, enum ras_tier finished)
{
	cpus_read_unlock();
	/* A store through the user's mapping has dirtied the PTE. */
	unpin_user_page(op_of(state)->page);
	if (finished != RAS_TIER_AUTO)
		atomic_long_inc(&ras_tier_uses[finished]);
}

int ras_host_fault_in(struct ras_ucas_state *state)
{
	u32 __user *word = word_of(state);
	u32 value;

	/* The read is for what no page fault can mend, such as a bus error. */
	if (fault_in_safe_writeable((char __user *)word, sizeof(*word)) || get_user(value, word))
		return failure();
	return 0;
}

u32 ras_host_native(struct ras_ucas_state *state)
{
	const struct ras_ucas *request = op_of(state)->request;
	u64 found = 0;
	int err;

	pagefault_disable();
	smp_mb(); /* Fully ordered, like cmpxchg(). */
	err = ras_arch_cas(word_of(state), request->size, request->expected, request->desired,
			   &found);
	smp_mb(); /* Likewise. */
	pagefault_enable();
	set_found(state, found);
	return !err;
}

/* Interrupts go off too: the guarantee for sequences covers their handlers. */
u32 ras_host_enter_and_load(struct ras_ucas_state *state)
{
	u32 __user *word = word_of(state);
	union ras_halves value;

	preempt_disable();
	local_irq_save(op_of(state)->irq_flags);
	pagefault_disable();

	if (get_user(value.half[0], word) || (is_wide(state) && get_user(value.half[1], word + 1)))
		return false;
	set_found(state, is_wide(state) ? value.whole : value.half[0]);
	return true;
}

u32 ras_host_store_and_leave(struct ras_ucas_state *state, u32 store)
{
	union ras_halves value = { .whole = op_of(state)->request->desired };
	u32 __user *word = word_of(state);
	int err = 0;

	if (!is_wide(state))
		value.half[0] = value.whole;
	if (store)
		err = put_user(value.half[0], word) ||
		      (is_wide(state) && put_user(value.half[1], word + 1));

	pagefault_enable();
	local_irq_restore(op_of(state)->irq_flags);
	preempt_enable();
	return !err;
}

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
