// SPDX-License-Identifier: GPL-2.0
/*
 * /sys/kernel/ras_fixup/: a directory of counters for each scheme, for ucas and
 * for emulated instructions.
 */
#include <linux/init.h>
#include <linux/kobject.h>
#include <linux/sysfs.h>

#include "internal.h"

struct ras_counter {
	struct kobj_attribute attribute;
	atomic_long_t count;
};

static struct ras_counter restarts[RAS_NR_SCHEMES][RAS_NR_CAUSES];
static struct ras_counter tiers[RAS_TIER_AUTO];
static struct ras_counter emulated[RAS_NR_EMULATED];

const char *const ras_scheme_names[] = {
	[RAS_SCHEME_GUSA]	= "gusa",
	[RAS_SCHEME_KUSER]	= "kuser",
	[RAS_SCHEME_TST]	= "tst",
	[RAS_SCHEME_RANGE]	= "range",
};

const char *const ras_event_names[] = {
	[RAS_EVENT_INTERRUPT]	= "interrupt",
	[RAS_EVENT_FAULT]	= "fault",
	[RAS_EVENT_RESCHED]	= "resched",
	[RAS_EVENT_SIGNAL]	= "signal",
	[RAS_EVENT_WORK]	= "work",
	[RAS_EVENT_MISALIGNED]	= "misaligned",
};

const char *const ras_tier_names[] = {
	[RAS_TIER_NATIVE]	= "native",
	[RAS_TIER_UNIPROCESSOR]	= "uniprocessor",
	[RAS_TIER_GATE]		= "gate",
	[RAS_TIER_AUTO]		= "auto",
};

void ras_count_restart(enum ras_scheme scheme, enum ras_event cause)
{
	atomic_long_inc(&restarts[scheme][cause].count);
}

void ras_host_count_tier(enum ras_tier tier)
{
	atomic_long_inc(&tiers[tier].count);
}

void ras_fixup_count_emulated(enum ras_emulated instruction)
{
	atomic_long_inc(&emulated[instruction].count);
}

static ssize_t counter_show(struct kobject *kobj, struct kobj_attribute *attribute, char *buf)
{
	struct ras_counter *counter = container_of(attribute, struct ras_counter, attribute);

	return sysfs_emit(buf, "%lu\n", atomic_long_read(&counter->count));
}

static int __init add_directory(struct kobject *parent, const char *name,
				struct ras_counter *counters,
				const char *const *names, unsigned int count)
{
	struct kobject *directory = kobject_create_and_add(name, parent);
	int err = directory ? 0 : -ENOMEM;

	for (unsigned int i = 0; i < count && !err; i++) {
		struct kobj_attribute *attribute = &counters[i].attribute;

		sysfs_attr_init(&attribute->attr);
		attribute->attr.name = names[i];
		attribute->attr.mode = 0444;
		attribute->show = counter_show;
		err = sysfs_create_file(directory, &attribute->attr);
	}
	return err;
}

static int __init ras_counters_init(void)
{
	static const char *const instructions[] __initconst = { "ll", "sc", "sync" };
	static const bool built[] __initconst = {
		[RAS_SCHEME_GUSA]	= IS_ENABLED(CONFIG_RAS_FIXUP_GUSA),
		[RAS_SCHEME_KUSER]	= IS_ENABLED(CONFIG_RAS_FIXUP_KUSER),
		[RAS_SCHEME_TST]	= IS_ENABLED(CONFIG_RAS_FIXUP_TST),
		[RAS_SCHEME_RANGE]	= IS_ENABLED(CONFIG_RAS_FIXUP_SEQUENCES),
	};
	struct kobject *top = kobject_create_and_add("ras_fixup", kernel_kobj);
	int err;

	if (!top)
		return -ENOMEM;

	err = add_directory(top, "ucas", tiers, ras_tier_names, ARRAY_SIZE(tiers));
	for (unsigned int i = 0; i < RAS_NR_SCHEMES && !err; i++) {
		if (built[i])
			err = add_directory(top, ras_scheme_names[i], restarts[i],
					    ras_event_names, RAS_NR_CAUSES);
	}
	if (IS_ENABLED(CONFIG_MIPS) && !err)
		err = add_directory(top, "emulated", emulated, instructions, RAS_NR_EMULATED);
	return err;
}
subsys_initcall(ras_counters_init);
