/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The edge between C and the Rust core of ras_fixup. Rust gets it from bindgen.
 *
 * C calls ras_core_*(), and those call ras_host_*(). An int that is negative is
 * minus an enum ras_error. rust/ras_fixup/ffi/ gives each function's contract.
 *
 * The core may be built by way of WebAssembly, which is little-endian whatever
 * the CPU is. So every member of a structure is 32 bits wide, and nothing here
 * depends on the configuration.
 */
#ifndef _LINUX_RAS_CORE_H
#define _LINUX_RAS_CORE_H

#include <linux/types.h>
#include <uapi/linux/ras_fixup.h>

/* Error numbers differ among architectures. */
enum ras_error {
	RAS_EINVAL = 1,
	RAS_EEXIST,
	RAS_ESRCH,
	RAS_EOPNOTSUPP,
	RAS_EFAULT,
	RAS_EINTR,
	RAS_E2BIG,
	RAS_EPERM,
	RAS_ENXIO,
	/* It has been done before, which is no error to user space. */
	RAS_EALREADY,
};

/* A prctl(PR_RAS), and what the kernel has for the caller. */
struct ras_call {
	u32 op;
	u32 arg[3];
	u32 user_limit;
	/* The PR_RAS_FEATURE_* bits of what is built in, but for those of ucas. */
	u32 built;
	u32 native32;
	u32 native64;
	u32 may_gate;
};

int ras_core_check_call(const struct ras_call *call);

enum ras_tier {
	RAS_TIER_NATIVE,
	RAS_TIER_UNIPROCESSOR,
	RAS_TIER_GATE,
	RAS_TIER_AUTO,
};

/* What ucas knows about the machine, and what it last found in the word. */
struct ras_ucas_state {
	u32 online_cpus;
	u32 native;
	u32 may_gate;
	enum ras_tier forced_tier;
	u32 found_low;
	u32 found_high;
};

int ras_core_ucas(struct ras_ucas_state *state, u32 user_limit, u32 size, u32 flags,
		  u64 address, u64 expected, u64 desired);

/* The trait in rust/ras_fixup/core/ucas.rs says what each step does. */
int ras_host_acquire(struct ras_ucas_state *state);
void ras_host_release(struct ras_ucas_state *state, enum ras_tier finished);
int ras_host_fault_in(struct ras_ucas_state *state);
bool ras_host_native(struct ras_ucas_state *state);
bool ras_host_enter_and_load(struct ras_ucas_state *state);
bool ras_host_store_and_leave(struct ras_ucas_state *state, bool store);
int ras_host_close_gate(u32 patience_ns);
void ras_host_open_gate(u32 rest_per_stall);

/* A stretch of user addresses. */
struct ras_span {
	u32 start;
	u32 len;
};

/* From PR_RAS_INSTALL. */
struct ras_range {
	struct ras_span span;
	u32 granule;
};

/* The first @count are in use. They are sorted, and do not overlap. */
struct ras_ranges {
	u32 count;
	struct ras_range range[RAS_MAX_RANGES];
};

int ras_core_edit_ranges(struct ras_ranges *ranges, const struct ras_call *call);

/* A struct ras_site, with an address in place of its offset. */
struct ras_site_copy {
	u32 start;
	u32 len;
};

/**
 * struct ras_table - a site table, as one address space has it
 * @site: sorted, and free of overlaps. They never change, and fork() shares them.
 * @count: how many there are
 * @anchor: an address that keeps every site in force until it is unmapped, or 0
 * @mapped: a bitmap of the sites whose code has never been unmapped
 */
struct ras_table {
	struct ras_site_copy *site;
	u32 count;
	u32 anchor;
	u32 mapped[];
};

/* A table and its span, from its first site to its last. @table is NULL once it has gone. */
struct ras_slot {
	struct ras_span span;
	struct ras_table *table;
};

/**
 * struct ras_table_list - the site tables of an address space
 * @tables: how many slots have a table
 * @sites: how many sites those have in all
 * @reach: no anchor is further than this from the start of its table's span
 * @slots: how many there are
 * @slot: sorted, and free of overlaps
 */
struct ras_table_list {
	u32 tables;
	u32 sites;
	u32 reach;
	u32 slots;
	struct ras_slot slot[];
};

/* What an unmapping takes from the table in @slot: some sites, its anchor, or all of it. */
struct ras_loss {
	u32 slot;
	u32 first_site;
	u32 sites;
	u32 anchor;
	u32 whole;
};

int ras_core_resolve_sites(struct ras_site_copy *site, u32 count, u32 records, u32 user_limit,
			   struct ras_span *span);
int ras_core_place_table(const struct ras_table_list *list, const struct ras_slot *slot);
int ras_core_find_table(const struct ras_table_list *list, u32 address);
bool ras_core_next_loss(const struct ras_table_list *list, u32 start, u32 len,
			struct ras_loss *loss);
void ras_host_cond_resched(void);

/* An Elf32_Phdr. */
struct ras_segment {
	u32 type;
	u32 offset;
	u32 address;
	u32 physical_address;
	u32 file_size;
	u32 size;
	u32 flags;
	u32 alignment;
};

/* A file that exec is about to load. From its notes, the core fills in the last two. */
struct ras_file {
	const struct ras_segment *segment;
	u32 segments;
	/* RAS_NOTE_NAME as a word, and the PR_RAS_FEATURE_* bits of what is built in. */
	u32 note_name;
	u32 built;
	struct ras_note note;
	u32 table_offset;
};

int ras_core_next_notes(const struct ras_segment *segment, u32 segments);
int ras_core_read_notes(struct ras_file *file, const u32 *notes, u32 words);
int ras_core_check_loaded(const struct ras_file *file, u32 start, u32 len);

/* The sequences that an address space has registered. */
struct ras_lists {
	/* NULL if there is no table. */
	struct ras_table_list *tables;
	struct ras_ranges ranges;
};

enum ras_scheme {
	RAS_SCHEME_GUSA,
	RAS_SCHEME_KUSER,
	RAS_SCHEME_TST,
	RAS_SCHEME_RANGE,
	RAS_SCHEME_SITE,
	RAS_SCHEME_SC,
	RAS_NR_SCHEMES
};

/* rust/ras_fixup/core/fixup.rs explains the events and the actions. */
enum ras_event {
	RAS_EVENT_INTERRUPT,
	RAS_EVENT_FAULT,
	RAS_EVENT_RESCHED,
	RAS_EVENT_SIGNAL,
	RAS_EVENT_WORK,
	/* The kernel is about to stand in for an instruction. These restart nothing. */
	RAS_EVENT_MISALIGNED,
	RAS_EVENT_EMULATE,
	RAS_EVENT_EMULATE_LOAD,
	RAS_EVENT_EMULATE_STORE,
	RAS_EVENT_OUT_OF_LINE,
	RAS_NR_EVENTS
};

enum ras_action {
	RAS_ACTION_NONE,
	RAS_ACTION_DEFER,
	RAS_ACTION_RESTART,
	RAS_ACTION_RESTORE_STACK,
	RAS_ACTION_UNDO,
	RAS_ACTION_STEP,
	RAS_ACTION_REFUSE,
};

/* The user addresses of a kuser helper's critical instructions. */
struct ras_kuser_helper {
	u32 load;
	u32 store;
};

/* What the core must know about the architecture. */
struct ras_arch {
	u32 instruction_size;
	u32 has_gusa;
	const struct ras_kuser_helper *kuser[2];
};

/* A thread for the core to decide about. It may replace @pc and @sp, and set @scheme. */
struct ras_thread {
	u32 pc;
	u32 sp;
	u32 r0;
	u32 r1;
	u32 next_pc;
	u32 undone;
	u32 at_breakpoint;
	u32 rewinds;
	enum ras_scheme scheme;
};

enum ras_action ras_core_decide(struct ras_thread *thread, enum ras_event event,
				const struct ras_arch *arch, const struct ras_lists *lists);

/* An address error on MIPS. It may be a store through k1 that has found the @magic there. */
struct ras_address_error {
	u32 address;
	u32 write;
	u32 magic;
	u32 tst_size;
	u32 page_offset_mask;
	/* If @may_be_sc, the code at the PC. The core sets the register that is to be cleared. */
	u32 may_be_sc;
	u32 in_delay_slot;
	u32 traced;
	u32 code[2];
	u32 sc_register;
};

enum ras_action ras_core_address_error(struct ras_thread *thread, struct ras_address_error *error);
bool ras_host_is_tst_page(u32 address);

int ras_core_tst_open(bool for_writing);
int ras_core_tst_mmap(u32 address, u32 pages, u32 first_page);

int ras_core_place_thread_pointer(bool occupied, bool by_the_page);

#endif /* _LINUX_RAS_CORE_H */
