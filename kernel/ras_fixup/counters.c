// SPDX-License-Identifier: GPL-2.0
/*
 * /sys/kernel/ras_fixup/: a directory of counters for each scheme, for undone
 * stores, for ucas and for emulated instructions.
 */
#include <linux/init.h>
#include <linux/kobject.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "internal.h"

struct ras_counter {
	struct kobj_attribute attribute;
	const unsigned long *count;
};

unsigned long ras_restarts[RAS_NR_SCHEMES][RAS_NR_CAUSES];
unsigned long ras_undos[RAS_NR_CAUSES];
unsigned long ras_emulated[RAS_NR_EMULATED];
atomic_long_t ras_tier_uses[RAS_TIER_AUTO];

static_assert(sizeof(atomic_long_t) == sizeof(unsigned long));

const char *const ras_scheme_names[] = {
	[RAS_SCHEME_GUSA]	= "gusa",
	[RAS_SCHEME_KUSER]	= "kuser",
	[RAS_SCHEME_TST]	= "tst",
	[RAS_SCHEME_RANGE]	= "range",
	[RAS_SCHEME_SITE]	= "site",
	[RAS_SCHEME_SC]		= "sc",
};

const char *const ras_event_names[] = {
	[RAS_EVENT_INTERRUPT]	= "interrupt",
	[RAS_EVENT_FAULT]	= "fault",
	[RAS_EVENT_RESCHED]	= "resched",
	[RAS_EVENT_SIGNAL]	= "signal",
	[RAS_EVENT_WORK]	= "work",
	[RAS_EVENT_MISALIGNED]	= "misaligned",
	[RAS_EVENT_EMULATE]	= "emulate",
	[RAS_EVENT_EMULATE_LOAD] = "load",
	[RAS_EVENT_EMULATE_STORE] = "store",
	[RAS_EVENT_OUT_OF_LINE]	= "out_of_line",
};

const char *const ras_tier_names[] = {
	[RAS_TIER_NATIVE]	= "native",
	[RAS_TIER_UNIPROCESSOR]	= "uniprocessor",
	[RAS_TIER_GATE]		= "gate",
	[RAS_TIER_AUTO]		= "auto",
};

static ssize_t counter_show(struct kobject *kobj, struct kobj_attribute *attribute, char *buf)
{
	struct ras_counter *counter = container_of(attribute, struct ras_counter, attribute);

	return sysfs_emit(buf, "%lu\n", READ_ONCE(*counter->count));
}

static int __init add_directory(struct kobject *parent, const char *name,
				const unsigned long *counts,
				const char *const *names, unsigned int count)
{
	struct kobject *directory = kobject_create_and_add(name, parent);
	struct ras_counter *counters = kcalloc(count, sizeof(*counters), GFP_KERNEL);
	int err = directory && counters ? 0 : -ENOMEM;

	for (unsigned int i = 0; i < count && !err; i++) {
		struct kobj_attribute *attribute = &counters[i].attribute;

		counters[i].count = &counts[i];
		sysfs_attr_init(&attribute->attr);
		attribute->attr.name = names[i];
		attribute->attr.mode = 0444;
		attribute->show = counter_show;
		err = sysfs_create_file(directory, &attribute->attr);
	}
	return err;
}

static int __init add_scheme(struct kobject *parent, enum ras_scheme scheme, bool is_built)
{
	if (!is_built)
		return 0;
	return add_directory(parent, ras_scheme_names[scheme], ras_restarts[scheme],
			     ras_event_names, RAS_NR_CAUSES);
}

static int __init add_emulated(struct kobject *parent)
{
	static const char *const names[] __initconst = {
		[RAS_EMULATED_RDHWR]	= "rdhwr",
		[RAS_EMULATED_LL]	= "ll",
		[RAS_EMULATED_SC]	= "sc",
		[RAS_EMULATED_SYNC]	= "sync",
	};
	/* A count that stayed 0 would say that nothing traps. */
	const unsigned int first = IS_ENABLED(CONFIG_RAS_FIXUP_COUNT_RDHWR) ? 0 : RAS_EMULATED_LL;

	return add_directory(parent, "emulated", &ras_emulated[first], &names[first],
			     RAS_NR_EMULATED - first);
}

static int __init ras_counters_init(void)
{
	struct kobject *top = kobject_create_and_add("ras_fixup", kernel_kobj);
	int err;

	if (!top)
		return -ENOMEM;

	err = add_directory(top, "ucas", (unsigned long *)ras_tier_uses, ras_tier_names,
			    ARRAY_SIZE(ras_tier_uses));
	err = err ?: add_scheme(top, RAS_SCHEME_GUSA, IS_ENABLED(CONFIG_RAS_FIXUP_GUSA));
	err = err ?: add_scheme(top, RAS_SCHEME_KUSER, IS_ENABLED(CONFIG_RAS_FIXUP_KUSER));
	err = err ?: add_scheme(top, RAS_SCHEME_TST, IS_ENABLED(CONFIG_RAS_FIXUP_TST));
	err = err ?: add_scheme(top, RAS_SCHEME_RANGE, IS_ENABLED(CONFIG_RAS_FIXUP_SEQUENCES));
	err = err ?: add_scheme(top, RAS_SCHEME_SITE, IS_ENABLED(CONFIG_RAS_FIXUP_SITES));
	err = err ?: add_scheme(top, RAS_SCHEME_SC, IS_ENABLED(CONFIG_RAS_FIXUP_K1_SC));
	if (IS_ENABLED(CONFIG_RAS_FIXUP_TWO_STORES))
		err = err ?: add_directory(top, "undo", ras_undos, ras_event_names, RAS_NR_CAUSES);
	if (IS_ENABLED(CONFIG_MIPS))
		err = err ?: add_emulated(top);
	return err;
}
subsys_initcall(ras_counters_init);
