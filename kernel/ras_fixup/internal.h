/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the files here give each other. Each uses only those that come before it.
 */
#ifndef _RAS_FIXUP_INTERNAL_H
#define _RAS_FIXUP_INTERNAL_H

#include <linux/atomic.h>
#include <linux/build_bug.h>
#include <linux/ras_fixup.h>

static_assert(BITS_PER_LONG == 32);

/* errno.c */
int ras_errno(int status);

/* counters.c */
extern const char *const ras_tier_names[RAS_TIER_AUTO + 1];
extern atomic_long_t ras_tier_uses[RAS_TIER_AUTO];

/* The events that can cause a restart. These counts change with interrupts off. */
#define RAS_NR_CAUSES	(RAS_EVENT_WORK + 1)
extern const char *const ras_scheme_names[RAS_NR_SCHEMES];
extern const char *const ras_event_names[RAS_NR_EVENTS];
extern unsigned long ras_restarts[RAS_NR_SCHEMES][RAS_NR_CAUSES];
extern unsigned long ras_undos[RAS_NR_CAUSES];

/* debug.c */
#ifdef CONFIG_RAS_FIXUP_DEBUG
extern bool ras_rewinds, ras_gate_parks;
extern enum ras_tier ras_forced_tier;
#define ras_read_forced_tier()	READ_ONCE(ras_forced_tier)
#else
#define ras_rewinds		true
#define ras_gate_parks		true
#define ras_read_forced_tier()	RAS_TIER_AUTO
#endif

/* gate.c */
#ifdef CONFIG_SMP
bool ras_may_gate(void);
#else
#define ras_may_gate()	true
#endif

/* ucas_steps.c. The core sees only the state, and has checked the request before any step. */
struct ras_ucas_op {
	struct ras_ucas_state state;
	const struct ras_ucas *request;
	struct page *page;
	unsigned long irq_flags;
};

/* ucas.c */
int ras_ucas_prctl(struct ras_ucas __user *argument);

/* space.c */
struct ras_space *ras_space_get(struct mm_struct *mm);
void ras_space_count(struct ras_space *space, const struct ras_span *span, int delta);
void ras_space_account(struct mm_struct *mm, long bytes);
bool ras_space_has_room(struct mm_struct *mm, size_t bytes);

/* ranges.c */
int ras_ranges_edit(const struct ras_call *call);

/* table.c */
struct ras_records {
	u32 address;
	u32 count;
	/* If there is a file, it has not been mapped yet, and they are at this offset in it. */
	struct file *file;
	u32 file_offset;
};

size_t ras_table_size(u32 count);
int ras_table_read(struct ras_slot *slot, const struct ras_records *records);
void ras_table_move(struct ras_slot *slot, u32 distance);
void ras_table_anchor(struct mm_struct *mm, struct ras_slot *slot, u32 records);
void ras_table_renew(struct ras_table *table, u32 anchor);
void ras_table_lose(struct ras_table *table, const struct ras_loss *loss);
struct ras_table *ras_table_clone(const struct ras_table *table);
void ras_table_free(struct ras_table *table);

/* table_list.c */
int ras_tables_insert(struct mm_struct *mm, struct ras_slot *slot, u32 records);
int ras_tables_add(u32 records, u32 count);
int ras_tables_drop(u32 address);
int ras_tables_dup(struct mm_struct *mm, const struct ras_table_list *old);
void ras_tables_exit(struct mm_struct *mm);

/* undo.c */
void ras_undo(struct pt_regs *regs, enum ras_event event);
void ras_forbid_undo(void);
void ras_report_failed_undo(void);

/* hooks.c */
void ras_restart(struct pt_regs *regs, const struct ras_thread *thread, enum ras_event cause);

/* thread_pointer.c */
int ras_thread_pointer_enable(void);

/* address_error.c */
void ras_k1_sc_enable(void);

/* prctl.c, for exec.c */
u32 ras_built_features(void);
int ras_enable(u32 features);

#endif /* _RAS_FIXUP_INTERNAL_H */
