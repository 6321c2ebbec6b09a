// SPDX-License-Identifier: GPL-2.0
/*
 * prctl(PR_RAS): once the core has accepted a call, hand it to its owner.
 */
#include <linux/sched.h>
#include <asm/ras_ucas.h>

#include "internal.h"

#define FEATURE(option, name) (IS_ENABLED(CONFIG_RAS_FIXUP_##option) ? PR_RAS_FEATURE_##name : 0)

u32 ras_built_features(void)
{
	u32 features = 0;

	features |= FEATURE(SEQUENCES, RANGES);
	features |= FEATURE(SITES, SITES);
	features |= FEATURE(TWO_STORES, TWO_STORES);
	features |= FEATURE(GUSA, GUSA);
	features |= FEATURE(KUSER, KUSER);
	features |= FEATURE(TST, TST);
	features |= FEATURE(K1_SC, K1_SC);
	features |= FEATURE(THREAD_POINTER, THREAD_POINTER);
	return features;
}

#ifdef CONFIG_RAS_FIXUP_K1_SC
int ras_enable(u32 features)
{
	int err = 0;

	/* What can fail comes first, so that an error changes nothing. */
	if (features & PR_RAS_FEATURE_THREAD_POINTER)
		err = ras_thread_pointer_enable();
	if ((features & PR_RAS_FEATURE_K1_SC) && !err)
		ras_k1_sc_enable();
	return err;
}
#endif

int ras_fixup_prctl(unsigned long op, unsigned long arg0, unsigned long arg1, unsigned long arg2)
{
	const struct ras_call call = {
		.op		= op,
		.arg		= { arg0, arg1, arg2 },
		.user_limit	= TASK_SIZE,
		.built		= ras_built_features(),
		.native32	= ras_arch_has_cas(sizeof(u32)),
		.native64	= ras_arch_has_cas(sizeof(u64)),
		.may_gate	= ras_may_gate(),
	};
	int features = ras_core_check_call(&call);

	if (features < 0)
		return ras_errno(features);

	switch (op) {
	case PR_RAS_FEATURES:
		return features;
	case PR_RAS_UCAS:
		return ras_ucas_prctl((void __user *)arg0);
#ifdef CONFIG_RAS_FIXUP_SEQUENCES
	case PR_RAS_INSTALL:
	case PR_RAS_PURGE:
	case PR_RAS_PURGE_ALL:
		return ras_ranges_edit(&call);
#endif
#ifdef CONFIG_RAS_FIXUP_SITES
	case PR_RAS_ADD_SITES:
		return ras_tables_add(arg0, arg1);
	case PR_RAS_DROP_SITES:
		return ras_tables_drop(arg0);
#endif
#ifdef CONFIG_RAS_FIXUP_K1_SC
	case PR_RAS_ENABLE:
		return ras_enable(arg0);
#endif
	}
	return 0;
}
