/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _RAS_FIXUP_INTERNAL_H
#define _RAS_FIXUP_INTERNAL_H

#include "core.h"

#define RAS_NR_CAUSES	RAS_EVENT_MISALIGNED

/* counters.c */
extern const char *const ras_scheme_names[RAS_NR_SCHEMES];
extern const char *const ras_event_names[RAS_NR_EVENTS];
extern const char *const ras_tier_names[RAS_TIER_AUTO + 1];
/* Sequences have one CPU, and no interrupt changes a count that a task is changing. */
extern unsigned long ras_restarts[RAS_NR_SCHEMES][RAS_NR_CAUSES];
extern unsigned long ras_undos[RAS_NR_CAUSES];
extern atomic_long_t ras_tier_uses[RAS_TIER_AUTO];

/* gate.c */
#ifdef CONFIG_SMP
bool ras_may_gate(void);
#else
#define ras_may_gate()	true
#endif

/* hooks.c */
void ras_restart(struct pt_regs *regs, const struct ras_thread *thread, enum ras_event cause);

/* k1_sc.c */
void ras_k1_sc_enable(void);

/* prctl.c */
int ras_errno(int status);

/* sites.c */
int ras_sites_copy(const struct ras_site __user *table, u32 count, struct ras_entry *span);

static inline struct ras_sites *ras_sites_of(const struct ras_entry *span)
{
	return (struct ras_sites *)span->data;
}

/* table.c */
void ras_plan_search(struct ras_plan *plan, u32 count, u32 stride);
int ras_table_edit(u32 op, u32 start, u32 len, u32 granule);

/* thread_pointer.c */
int ras_thread_pointer_enable(void);

/* ucas.c */
int ras_ucas_prctl(struct ras_ucas __user *argument);

/* undo.c */
bool ras_undo(struct pt_regs *regs, enum ras_event event);

#ifdef CONFIG_RAS_FIXUP_DEBUG
extern bool ras_gate_parks;
extern enum ras_tier ras_forced_tier;
#define ras_read_forced_tier()	READ_ONCE(ras_forced_tier)
#else
#define ras_gate_parks		true
#define ras_read_forced_tier()	RAS_TIER_AUTO
#endif

#endif /* _RAS_FIXUP_INTERNAL_H */
