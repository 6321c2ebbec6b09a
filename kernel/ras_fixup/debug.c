// SPDX-License-Identifier: GPL-2.0
/*
 * Switches with which the selftests show that they can fail.
 */
#include <linux/moduleparam.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "internal.h"

bool ras_rewinds = true;
module_param_named(rewind, ras_rewinds, bool, 0444);
MODULE_PARM_DESC(rewind, "Restart interrupted sequences");

bool ras_gate_parks = true;
module_param_named(gate_parks, ras_gate_parks, bool, 0444);
MODULE_PARM_DESC(gate_parks, "Park the other CPUs in the gate tier of ucas");

enum ras_tier ras_forced_tier = RAS_TIER_AUTO;

static int tier_set(const char *value, const struct kernel_param *param)
{
	int tier = sysfs_match_string(ras_tier_names, value);

	if (tier < 0)
		return tier;
	WRITE_ONCE(ras_forced_tier, tier);
	return 0;
}

static int tier_get(char *buffer, const struct kernel_param *param)
{
	return sysfs_emit(buffer, "%s\n", ras_tier_names[ras_read_forced_tier()]);
}

static const struct kernel_param_ops tier_ops = {
	.set = tier_set,
	.get = tier_get,
};
module_param_cb(ucas_tier, &tier_ops, NULL, 0644);
MODULE_PARM_DESC(ucas_tier, "auto, native, uniprocessor or gate");
