/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The calls between C and the Rust core; rust/ras_fixup/ffi/ is the other side,
 * and <linux/ras_core.h> has the types.
 *
 * C calls ras_core_*(), and those call ras_host_*(). Every parameter is 32 or 64
 * bits wide, as WebAssembly has no other sizes. An int that is negative is minus
 * an enum ras_error.
 */
#ifndef _RAS_FIXUP_CORE_H
#define _RAS_FIXUP_CORE_H

#include <linux/ras_fixup.h>

/* The hooks call ras_core_glance() themselves, so <linux/ras_fixup.h> has that. */
enum ras_action ras_core_decide(struct ras_thread *thread, enum ras_event event,
				const struct ras_list *ranges, const struct ras_list *spans);
enum ras_action ras_core_decide_tst(struct ras_thread *thread, u32 address, u32 write,
				    u32 magic, u32 size, u32 page_offset_mask);
int ras_core_tst_open(u32 for_writing);
int ras_core_tst_mmap(u32 address, u32 pages, u32 first_page);

/* Gives the number of the register to clear. */
int ras_core_fail_sc(struct ras_thread *thread, u32 address, u32 write, u32 magic,
		     u32 in_delay_slot, u32 first, u32 second);
int ras_core_place_thread_pointer(u32 occupied, u32 by_the_page);

int ras_core_check_call(u32 op, u32 start, u32 len, u32 granule, u32 user_limit);
u32 ras_core_features(u32 native32, u32 native64, u32 may_gate);

/* These give the index at which to insert or remove an entry. */
int ras_core_place_range(const struct ras_list *ranges, u32 start, u32 len);
int ras_core_find_range(const struct ras_list *ranges, u32 start, u32 len);
int ras_core_place_sites(const struct ras_list *spans, u32 start, u32 len,
			 const struct ras_sites *sites);
int ras_core_find_sites(const struct ras_list *spans, u32 address);
int ras_core_find_unmapped(const struct ras_list *spans, u32 start, u32 end);

/* Resolves and checks site[@from] to site[@to - 1], and gives the last one's length. */
int ras_core_resolve_sites(struct ras_sites *sites, u32 from, u32 to, u32 table,
			   u32 user_limit);

int ras_core_ucas(struct ras_ucas_state *state, u32 user_limit, u32 size, u32 flags,
		  u64 address, u64 expected, u64 desired);

/* hooks.c: NULL after the last. */
const struct ras_kuser_helper *ras_host_kuser_helper(u32 index);

/* tst.c */
u32 ras_host_is_tst_page(u32 address);

/* debug.c */
u32 ras_host_rewinds(void);

/* ucas.c and gate.c. The trait in rust/ras_fixup/core/ucas.rs gives the contracts. */
int ras_host_acquire(struct ras_ucas_state *state);
void ras_host_release(struct ras_ucas_state *state, enum ras_tier finished);
int ras_host_fault_in(struct ras_ucas_state *state);
u32 ras_host_native(struct ras_ucas_state *state);
u32 ras_host_enter_and_load(struct ras_ucas_state *state);
u32 ras_host_store_and_leave(struct ras_ucas_state *state, u32 store);
int ras_host_close_gate(u32 patience_ns);
void ras_host_open_gate(u32 rest_per_stall);

#endif /* _RAS_FIXUP_CORE_H */
