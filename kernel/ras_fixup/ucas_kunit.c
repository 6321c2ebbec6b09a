// SPDX-License-Identifier: GPL-2.0
/*
 * ucas as other kernel code calls it. Races are left to the selftests.
 */
#include <kunit/test.h>
#include <linux/cpu.h>
#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/kthread.h>
#include <linux/mm.h>
#include <linux/mman.h>
#include <linux/smp.h>
#include <linux/uaccess.h>

#include "internal.h"

#define UNTOUCHED	0x5a5a5a5a

static void __user *map_page(struct kunit *test, unsigned long prot)
{
	unsigned long address = kunit_vm_mmap(test, NULL, 0, PAGE_SIZE, prot,
					      MAP_ANONYMOUS | MAP_PRIVATE, 0);

	KUNIT_ASSERT_TRUE(test, address && address < TASK_SIZE);
	return (void __user *)address;
}

static void swaps_only_on_a_match_32(struct kunit *test)
{
	u32 __user *word = map_page(test, PROT_READ | PROT_WRITE);
	u32 actual, contents[2];

	KUNIT_EXPECT_EQ(test, ras_ucas32(word, 0, 0x80000007, &actual), 0);
	KUNIT_EXPECT_EQ(test, actual, 0);
	KUNIT_EXPECT_EQ(test, ras_ucas32(word, 7, 9, &actual), 0);
	KUNIT_EXPECT_EQ(test, actual, 0x80000007);
	KUNIT_ASSERT_EQ(test, copy_from_user(contents, word, sizeof(contents)), 0);
	KUNIT_EXPECT_EQ(test, contents[0], 0x80000007);
	KUNIT_EXPECT_EQ(test, contents[1], 0);
}

static void compares_both_halves_64(struct kunit *test)
{
	u64 __user *word = map_page(test, PROT_READ | PROT_WRITE);
	const u64 value = 0x1122334455667788;
	u64 actual, contents;

	KUNIT_EXPECT_EQ(test, ras_ucas64(word, 0, value, &actual), 0);
	KUNIT_EXPECT_EQ(test, actual, 0);
	KUNIT_EXPECT_EQ(test, ras_ucas64(word, value ^ BIT_ULL(0), 1, &actual), 0);
	KUNIT_EXPECT_EQ(test, actual, value);
	KUNIT_EXPECT_EQ(test, ras_ucas64(word, value ^ BIT_ULL(63), 1, &actual), 0);
	KUNIT_EXPECT_EQ(test, actual, value);
	KUNIT_ASSERT_EQ(test, copy_from_user(&contents, word, sizeof(contents)), 0);
	KUNIT_EXPECT_EQ(test, contents, value);
}

static void leaves_the_zero_page_alone(struct kunit *test)
{
	u32 __user *word = map_page(test, PROT_READ | PROT_WRITE);
	u32 __user *other = map_page(test, PROT_READ);
	u32 value;

	KUNIT_ASSERT_EQ(test, copy_from_user(&value, word, sizeof(value)), 0);
	KUNIT_EXPECT_EQ(test, ras_ucas32(word, 0, 1, &value), 0);
	KUNIT_ASSERT_EQ(test, copy_from_user(&value, word, sizeof(value)), 0);
	KUNIT_EXPECT_EQ(test, value, 1);
	KUNIT_ASSERT_EQ(test, copy_from_user(&value, other, sizeof(value)), 0);
	KUNIT_EXPECT_EQ(test, value, 0);
}

static void bad_addresses_fault_and_leave_no_trace(struct kunit *test)
{
	static u64 kernel_word;
	void __user *const addresses[] = {
		NULL,
		map_page(test, PROT_READ),
		map_page(test, PROT_NONE),
		map_page(test, PROT_READ | PROT_WRITE) + 2,
		(void __user *)TASK_SIZE - 2,
		(void __user *)TASK_SIZE,
		(void __force __user *)&kernel_word,
	};
	const int preemption = preempt_count();
	u64 actual64 = UNTOUCHED;
	u32 actual32 = UNTOUCHED;

	for (int i = 0; i < 10000; i++) {
		void __user *address = addresses[i % ARRAY_SIZE(addresses)];

		KUNIT_ASSERT_EQ(test, ras_ucas32(address, 0, 1, &actual32), -EFAULT);
		KUNIT_ASSERT_EQ(test, ras_ucas64(address, 0, 1, &actual64), -EFAULT);
		KUNIT_ASSERT_EQ(test, preempt_count(), preemption);
		KUNIT_ASSERT_FALSE(test, irqs_disabled() || pagefault_disabled());
	}
	KUNIT_EXPECT_EQ(test, actual32, UNTOUCHED);
	KUNIT_EXPECT_EQ(test, actual64, UNTOUCHED);
	KUNIT_EXPECT_EQ(test, kernel_word, 0);
}

static void faults_without_an_address_space(struct kunit *test)
{
	u32 actual;

	KUNIT_ASSERT_NULL(test, current->mm);
	KUNIT_EXPECT_EQ(test, ras_ucas32((u32 __user *)PAGE_SIZE, 0, 1, &actual), -EFAULT);
}

#ifdef CONFIG_SMP
/* The rest is what bounds an unprivileged caller. After a short stall it is over unseen. */
static void gate_rests_after_a_stall(struct kunit *test)
{
	const u32 rest_per_stall = 3;
	ktime_t closed, opened, closed_again;

	guard(cpus_read_lock)();
	if (ras_host_close_gate(NSEC_PER_MSEC) < 0) {
		KUNIT_FAIL(test, "the gate did not close");
		return;
	}
	closed = ktime_get();
	mdelay(20);
	opened = ktime_get();
	ras_host_open_gate(rest_per_stall);

	if (ras_host_close_gate(NSEC_PER_MSEC) < 0) {
		KUNIT_FAIL(test, "the gate did not close again");
		return;
	}
	closed_again = ktime_get();
	ras_host_open_gate(rest_per_stall);

	KUNIT_EXPECT_GE(test, closed_again - opened, (opened - closed) * rest_per_stall);
}
#endif

#if defined(CONFIG_SMP) && defined(CONFIG_RAS_FIXUP_DEBUG)
#define STORM_PASSAGES	500

static DEFINE_SPINLOCK(storm_lock);
static unsigned long storm_softirqs;

static void lock_in_softirq(struct tasklet_struct *unused)
{
	scoped_guard(spinlock, &storm_lock)
		storm_softirqs++;
}

static DECLARE_TASKLET(storm_tasklet, lock_in_softirq);

static void raise_storm(void *unused)
{
	tasklet_schedule(&storm_tasklet);
}

/* With interrupts on, so that the gate parks this CPU while it has the lock. */
static int hold_lock(void *victim_cpu)
{
	while (!kthread_should_stop()) {
		smp_call_function_single(*(unsigned int *)victim_cpu, raise_storm, NULL, false);
		spin_lock_bh(&storm_lock);
		udelay(50);
		spin_unlock_bh(&storm_lock);
		udelay(20);
		cond_resched();
	}
	return 0;
}

static void gate_survives_a_softirq_storm(struct kunit *test)
{
	u32 __user *word = map_page(test, PROT_READ | PROT_WRITE);
	unsigned int ours = cpumask_first(cpu_online_mask);
	unsigned int other = cpumask_next(ours, cpu_online_mask);
	long before = atomic_long_read(&ras_tier_uses[RAS_TIER_GATE]);
	struct task_struct *holder;
	u32 actual;

	if (other >= nr_cpu_ids)
		kunit_skip(test, "no other CPU");
	KUNIT_ASSERT_EQ(test, set_cpus_allowed_ptr(current, cpumask_of(ours)), 0);
	holder = kthread_run_on_cpu(hold_lock, &ours, other, "ras_storm/%u");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, holder);

	WRITE_ONCE(ras_forced_tier, RAS_TIER_GATE);
	for (u32 i = 0; i < STORM_PASSAGES; i++)
		KUNIT_EXPECT_TRUE(test, !ras_ucas32(word, i, i + 1, &actual) && actual == i);
	WRITE_ONCE(ras_forced_tier, RAS_TIER_AUTO);

	kthread_stop(holder);
	tasklet_kill(&storm_tasklet);
	KUNIT_EXPECT_GE(test, atomic_long_read(&ras_tier_uses[RAS_TIER_GATE]) - before,
			STORM_PASSAGES);
	KUNIT_EXPECT_GT(test, storm_softirqs, 0);
}
#endif

static struct kunit_case ucas_cases[] = {
	KUNIT_CASE(swaps_only_on_a_match_32),
	KUNIT_CASE(compares_both_halves_64),
	KUNIT_CASE(leaves_the_zero_page_alone),
	KUNIT_CASE_SLOW(bad_addresses_fault_and_leave_no_trace),
	KUNIT_CASE(faults_without_an_address_space),
#ifdef CONFIG_SMP
	KUNIT_CASE(gate_rests_after_a_stall),
#endif
#if defined(CONFIG_SMP) && defined(CONFIG_RAS_FIXUP_DEBUG)
	KUNIT_CASE_SLOW(gate_survives_a_softirq_storm),
#endif
	{}
};

static struct kunit_suite ucas_suite = {
	.name = "ras_ucas",
	.test_cases = ucas_cases,
};
kunit_test_suite(ucas_suite);
