/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The numbers and layouts that C and the Rust core of ras_fixup share.
 *
 * This is their only declaration: rust/ras_fixup/core/header.rs reads this file
 * at compile time. So every constant has its value spelled out, and every
 * member of a structure is one word or another of these, or else comes last.
 */
#ifndef _LINUX_RAS_CORE_H
#define _LINUX_RAS_CORE_H

#include <linux/types.h>

enum ras_scheme {
	RAS_SCHEME_GUSA		= 0,
	RAS_SCHEME_KUSER	= 1,
	RAS_SCHEME_TST		= 2,
	RAS_SCHEME_RANGE	= 3,
	RAS_SCHEME_SITE		= 4,
	RAS_SCHEME_SC		= 5,
	RAS_NR_SCHEMES
};

enum ras_event {
	RAS_EVENT_INTERRUPT	= 0,
	RAS_EVENT_FAULT		= 1,
	RAS_EVENT_RESCHED	= 2,
	RAS_EVENT_SIGNAL	= 3,
	RAS_EVENT_WORK		= 4,
	/* The kernel is about to stand in for an instruction. These restart nothing. */
	RAS_EVENT_MISALIGNED	= 5,
	RAS_EVENT_EMULATE	= 6,
	RAS_EVENT_EMULATE_LOAD	= 7,
	RAS_EVENT_EMULATE_STORE	= 8,
	RAS_EVENT_OUT_OF_LINE	= 9,
	RAS_NR_EVENTS
};

enum ras_action {
	RAS_ACTION_NONE		= 0,
	RAS_ACTION_DEFER	= 1,
	RAS_ACTION_RESTART	= 2,
	RAS_ACTION_RESTORE_STACK = 3,
	RAS_ACTION_REFUSE	= 4,
	RAS_ACTION_UNDO		= 5,
	RAS_ACTION_STEP		= 6,
};

/* What a glance gives in place of a restart point, which is even. */
enum ras_glance {
	RAS_GLANCE_NOTHING	= 1,
	RAS_GLANCE_UNDECIDED	= 3,
};

/* The core returns these negated. Error numbers differ among architectures. */
enum ras_error {
	RAS_EINVAL		= 1,
	RAS_EEXIST		= 2,
	RAS_ESRCH		= 3,
	RAS_EOPNOTSUPP		= 4,
	RAS_EFAULT		= 5,
	RAS_EINTR		= 6,
	RAS_E2BIG		= 7,
	RAS_EPERM		= 8,
	RAS_ENXIO		= 9,
	/* The table is in force already, which is no error. */
	RAS_EALREADY		= 10,
};

enum ras_tier {
	RAS_TIER_NATIVE		= 0,
	RAS_TIER_UNIPROCESSOR	= 1,
	RAS_TIER_GATE		= 2,
	RAS_TIER_AUTO		= 3,
};

/* See Plan in rust/ras_fixup/core/table.rs. */
#define RAS_CONSTANT_STEPS	5

struct ras_plan {
	u32 jump;
	u32 step;
	u32 turns;
};

/* A site, at its real address. @len is as in struct ras_site. */
struct ras_site_copy {
	u32 start;
	u32 len;
};

/* The kernel's copy of a site table. It never changes, and fork() shares it. */
struct ras_sites {
	atomic_t users;
	u32 count;
	struct ras_plan plan;
	struct ras_site_copy site[];
};

/* A range, whose @data is its granule; or the span of the struct ras_sites at @data. */
struct ras_entry {
	u32 start;
	u32 len;
	unsigned long data;
};

/* Sorted by start, and free of overlaps. */
struct ras_list {
	u32 count;
	struct ras_plan plan;
	struct ras_entry *entry;
};

#define RAS_NR_BLOCKS		256

/**
 * struct ras_space - the ranges and site tables of an address space
 * @spans: from PR_RAS_ADD_SITES
 * @ranges: from PR_RAS_INSTALL
 * @stepped: whether the kernel has ever emulated an instruction in a sequence
 * @blocks: flagged at ras_block() of every address in any entry
 *
 * Read it with preemption off, or with the mmap lock held.
 */
struct ras_space {
	struct ras_list spans;
	struct ras_list ranges;
	u32 stepped;
	u8 blocks[RAS_NR_BLOCKS];
};

/* The user addresses of a kuser helper's critical instructions. */
struct ras_kuser_helper {
	u32 load;
	u32 store;
};

/* A thread for the core to decide about. It may replace @pc and @sp, and set @scheme. */
struct ras_thread {
	u32 pc;
	u32 next_pc;
	u32 sp;
	u32 r0;
	u32 r1;
	u32 undone;
	u32 scheme;
};

/* What ucas knows about the machine, and what it last found in the word. */
struct ras_ucas_state {
	u32 online_cpus;
	u32 native;
	u32 may_gate;
	u32 forced_tier;
	u32 found_low;
	u32 found_high;
};

#endif /* _LINUX_RAS_CORE_H */
