/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The edge between C and the Rust core; rust/ras_fixup/ffi/ is the other side.
 *
 * C calls ras_core_*(), and those call ras_host_*(). The traits in
 * rust/ras_fixup/core/ give the contracts. Every parameter is 32 or 64 bits
 * wide, as WebAssembly has no other sizes. A ras_host_*() function that can
 * fail returns 0 if it did.
 */
#ifndef _RAS_FIXUP_CORE_H
#define _RAS_FIXUP_CORE_H

#include <linux/ras_fixup.h>

struct ras_edit;
struct ras_fixup;
struct ras_table;
struct ras_ucas_op;

/* The core returns these negated. Error numbers differ among architectures. */
enum ras_error {
	RAS_EINVAL = 1,
	RAS_EEXIST,
	RAS_ESRCH,
	RAS_EOPNOTSUPP,
	RAS_ENOMEM,
	RAS_EFAULT,
	RAS_EINTR,
};

enum ras_tier {
	RAS_TIER_NATIVE,
	RAS_TIER_UNIPROCESSOR,
	RAS_TIER_GATE,
	RAS_TIER_AUTO,
};

enum ras_action ras_core_decide(struct ras_fixup *fixup, enum ras_event event,
				const struct ras_table *table,
				u32 pc, u32 sp, u32 r0, u32 r1);
enum ras_action ras_core_decide_tst(struct ras_fixup *fixup, u32 pc, u32 sp,
				    u32 address, u32 write);
int ras_core_prctl(struct ras_edit *edit, u32 op, u32 start, u32 len,
		   u32 granule, u32 user_limit);
int ras_core_ucas(struct ras_ucas_op *op, u32 user_limit, u32 size, u32 flags,
		  u64 address, u64 expected, u64 desired);

/* hooks.c */
void ras_host_set_target(struct ras_fixup *fixup, u32 pc, u32 sp);
void ras_host_set_scheme(struct ras_fixup *fixup, enum ras_scheme scheme);
u32 ras_host_kuser_count(void);
u32 ras_host_kuser_load(u32 index);
u32 ras_host_kuser_store(u32 index);

/* ranges.c */
u32 ras_host_table_count(const struct ras_table *table);
u32 ras_host_table_start(const struct ras_table *table, u32 index);
u32 ras_host_table_len(const struct ras_table *table, u32 index);
u32 ras_host_table_granule(const struct ras_table *table, u32 index);
u32 ras_host_edit_lock(void);
void ras_host_edit_unlock(void);
const struct ras_table *ras_host_edit_table(void);
u32 ras_host_edit_begin(struct ras_edit *edit);
void ras_host_edit_push(struct ras_edit *edit, u32 start, u32 len, u32 granule);
void ras_host_edit_commit(struct ras_edit *edit);

/* ucas.c */
int ras_host_prctl_ucas(struct ras_ucas __user *argument);
u32 ras_host_killed(void);
u32 ras_host_pin(struct ras_ucas_op *op, u32 address);
void ras_host_unpin(struct ras_ucas_op *op);
u32 ras_host_fault_in(const char __user *address);
u32 ras_host_hold_cpus(void);
void ras_host_release_cpus(void);
u32 ras_host_has_native(u32 size);
u32 ras_host_native(struct ras_ucas_op *op, void __user *address, u32 size, u64 old, u64 new);
void ras_host_enter_exclusive(struct ras_ucas_op *op);
void ras_host_leave_exclusive(struct ras_ucas_op *op);
u32 ras_host_load(struct ras_ucas_op *op, void __user *address, u32 size);
u32 ras_host_store(void __user *address, u32 size, u64 value);
u64 ras_host_found(struct ras_ucas_op *op);

/* gate.c */
u32 ras_host_lock_gate(void);
u32 ras_host_close_gate(u32 patience_ns);
u32 ras_host_open_gate(void);
void ras_host_unlock_gate(u32 rest_ns);

/* counters.c */
void ras_host_count_tier(enum ras_tier tier);

/* debug.c */
u32 ras_host_rewinds(void);
enum ras_tier ras_host_forced_tier(void);

#endif /* _RAS_FIXUP_CORE_H */
