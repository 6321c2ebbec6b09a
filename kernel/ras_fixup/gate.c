// SPDX-License-Identifier: GPL-2.0
/*
 * Parking every other CPU in an IPI handler, for ucas.
 *
 * stop_machine() would run the operation in a thread that has no user mapping.
 * A CPU may be unable to take the IPI because it spins, with interrupts off, on
 * a lock that a parked CPU holds; so the gate gives up after a while, and the
 * core tries again.
 *
 * A parked CPU had interrupts on, so it holds no lock that an interrupt handler
 * takes. It may hold one that a softirq takes, so the closing CPU runs none.
 */
#include <linux/bottom_half.h>
#include <linux/capability.h>
#include <linux/cred.h>
#include <linux/hrtimer.h>
#include <linux/init.h>
#include <linux/mutex.h>
#include <linux/sched/signal.h>
#include <linux/smp.h>
#include <linux/sysctl.h>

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

static bool await_turn(void)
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

int ras_host_close_gate(u32 patience_ns)
{
	unsigned int others = num_online_cpus() - 1;

	if (!await_turn())
		return -RAS_EINTR;

	local_bh_disable();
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

void ras_host_open_gate(u32 rest_per_stall)
{
	ktime_t now;

	/* Pairs with the acquire in park(). */
	smp_store_release(&closed, false);
	now = ktime_get();
	rest_until = ktime_add_ns(now, ktime_sub(now, closed_at) * rest_per_stall);
	preempt_enable();
	local_bh_enable();
	mutex_unlock(&gate_mutex);
}

#ifdef CONFIG_SMP
static int unprivileged_gate = 1;

/* Like a real-time priority, the gate takes time from everyone else. */
bool ras_may_gate(void)
{
	return READ_ONCE(unprivileged_gate) || ns_capable_noaudit(&init_user_ns, CAP_SYS_NICE);
}
#endif

#if defined(CONFIG_SMP) && defined(CONFIG_SYSCTL)
static const struct ctl_table gate_sysctls[] = {
	{
		.procname	= "unprivileged_ras_gate",
		.data		= &unprivileged_gate,
		.maxlen		= sizeof(unprivileged_gate),
		.mode		= 0644,
		.proc_handler	= proc_dointvec_minmax,
		.extra1		= SYSCTL_ZERO,
		.extra2		= SYSCTL_ONE,
	},
};

static int __init ras_gate_init(void)
{
	register_sysctl_init("kernel", gate_sysctls);
	return 0;
}
subsys_initcall(ras_gate_init);
#endif
