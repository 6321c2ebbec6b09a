// SPDX-License-Identifier: GPL-2.0
/*
 * The steps from which rust/ras_fixup/core/ucas.rs builds a compare-and-swap.
 */
#include <linux/cpu.h>
#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>
#include <asm/ras_ucas.h>

#include "internal.h"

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

bool ras_host_native(struct ras_ucas_state *state)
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
bool ras_host_enter_and_load(struct ras_ucas_state *state)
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

bool ras_host_store_and_leave(struct ras_ucas_state *state, bool store)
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

#ifndef CONFIG_RAS_FIXUP_GATE
/* With one CPU the core never chooses the gate. */
int ras_host_close_gate(u32 patience_ns)
{
	return -RAS_EOPNOTSUPP;
}

void ras_host_open_gate(u32 rest_per_stall) { }
#endif
