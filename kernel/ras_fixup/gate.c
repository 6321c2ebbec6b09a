// SPDX-License-Identifier: GPL-2.0
/*
 * Parking every other CPU in an IPI handler, for ucas.
 *
 * stop_machine() would run the operation in a thread that has no user mapping.
 * A CPU may be unable to take the IPI because it spins, with interrupts off, on
 * a lock that a parked CPU holds; so the gate gives up after a while, and the
 * core tries again.
 */
#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/sched/signal.h>
#include <linux/smp.h>

#include "internal.h"

/* The mutex guards the times; the atomics belong to the current passage. */
static DEFINE_MUTEX(gate_mutex);
static ktime_t closed_at, rest_until;
static bool closed;
static atomic_t to_arrive, to_leave;

static void park(void *unused)
{
	/* This CPU's accesses so far come before the operation. */
	atomic_dec_return(&to_arrive);
	/* Pairs with the release in ras_host_open_gate(). */
	smp_cond_load_acquire(&closed, !VAL);
	atomic_dec_return(&to_leave);
}

u32 ras_host_lock_gate(void)
{
	if (mutex_lock_killable(&gate_mutex))
		return false;

	/* A CPU that came too late for the last passage must be gone too. */
	while (ktime_before(ktime_get(), rest_until) || atomic_read_acquire(&to_leave)) {
		ktime_t wake = max(rest_until, ktime_add_us(ktime_get(), 10));

		if (fatal_signal_pending(current)) {
			mutex_unlock(&gate_mutex);
			return false;
		}
		set_current_state(TASK_KILLABLE);
		schedule_hrtimeout(&wake, HRTIMER_MODE_ABS);
	}
	return true;
}

u32 ras_host_close_gate(u32 patience_ns)
{
	unsigned int others = num_online_cpus() - 1;

	preempt_disable();
	closed_at = ktime_get();
	if (!ras_gate_parks)
		return true;

	atomic_set(&to_arrive, others);
	atomic_set(&to_leave, others);
	WRITE_ONCE(closed, true);
	smp_call_function(park, NULL, false);

	while (atomic_read_acquire(&to_arrive)) {
		if (ktime_sub(ktime_get(), closed_at) > patience_ns)
			return false;
		cpu_relax();
	}
	return true;
}

u32 ras_host_open_gate(void)
{
	s64 stall;

	/* Pairs with the acquire in park(). */
	smp_store_release(&closed, false);
	stall = ktime_sub(ktime_get(), closed_at);
	preempt_enable();
	return min_t(s64, stall, U32_MAX);
}

void ras_host_unlock_gate(u32 rest_ns)
{
	rest_until = ktime_add_ns(ktime_get(), rest_ns);
	mutex_unlock(&gate_mutex);
}
