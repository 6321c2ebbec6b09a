/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RAS_FIXUP_INTERNAL_H
#define _RAS_FIXUP_INTERNAL_H

#include "core.h"

#define RAS_NR_CAUSES	RAS_EVENT_MISALIGNED

/* A change to the current process's ranges. */
struct ras_edit {
	struct ras_table *draft;
};

extern const char *const ras_scheme_names[RAS_NR_SCHEMES];
extern const char *const ras_event_names[RAS_EVENT_MISALIGNED + 1];
extern const char *const ras_tier_names[RAS_TIER_AUTO + 1];

void ras_count_restart(enum ras_scheme scheme, enum ras_event cause);
int ras_errno(int status);

#ifdef CONFIG_RAS_FIXUP_DEBUG
extern bool ras_gate_parks;
#else
#define ras_gate_parks true
#endif

#endif /* _RAS_FIXUP_INTERNAL_H */
