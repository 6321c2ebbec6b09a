/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * Restartable atomic sequences. See Documentation/ras_fixup/abi.rst.
 */
#ifndef _UAPI_LINUX_RAS_FIXUP_H
#define _UAPI_LINUX_RAS_FIXUP_H

#include <linux/types.h>

/* prctl(PR_RAS, op, start, len, granule); the number spells "RAS!". */
#define PR_RAS			0x52415321
#define PR_RAS_INSTALL		0
#define PR_RAS_PURGE		1
#define PR_RAS_PURGE_ALL	2
#define PR_RAS_FEATURES		3
#define PR_RAS_UCAS		4
#define PR_RAS_ADD_SITES	5
#define PR_RAS_DROP_SITES	6
#define PR_RAS_ENABLE		7

/* Bits in the result of PR_RAS_FEATURES. */
#define PR_RAS_FEATURE_RANGES	(1 << 0)
#define PR_RAS_FEATURE_UCAS32	(1 << 1)
#define PR_RAS_FEATURE_UCAS64	(1 << 2)
#define PR_RAS_FEATURE_GUSA	(1 << 3)
#define PR_RAS_FEATURE_KUSER	(1 << 4)
#define PR_RAS_FEATURE_TST	(1 << 5)
#define PR_RAS_FEATURE_SITES	(1 << 6)
#define PR_RAS_FEATURE_TWO_STORES (1 << 7)
#define PR_RAS_FEATURE_GATE	(1 << 8)
/* These are off until a process passes them to PR_RAS_ENABLE. */
#define PR_RAS_FEATURE_K1_SC	(1 << 9)
#define PR_RAS_FEATURE_THREAD_POINTER (1 << 10)

#define RAS_THREAD_POINTER_ADDRESS 0x00340000

#define RAS_MAX_RANGES		16
#define RAS_MIN_GRANULE		8
#define RAS_MAX_GRANULE		256

/* An address space holds this many tables, and this many sites in all. */
#define RAS_MAX_TABLES		4096
#define RAS_MAX_SITES		(1 << 20)
#define RAS_MAX_SITE_LEN	256

/* In the len of a site that ends in two word stores. */
#define RAS_SITE_TWO_STORES	0x80000000

/**
 * struct ras_site - a record of prctl(PR_RAS, PR_RAS_ADD_SITES, table, count, 0)
 * @offset: from this record to the code; bit 0 may mark Thumb code, and is ignored
 * @len: of the code in bytes, and perhaps RAS_SITE_TWO_STORES
 */
struct ras_site {
	__s32 offset;
	__u32 len;
};

/* The ELF note that exec looks for. Its segment is aligned as no other is in a 32-bit file. */
#define RAS_NOTE_NAME		"RAS"
#define RAS_NOTE_SITES		2
#define RAS_NOTE_ALIGN		8

/**
 * struct ras_note - the descriptor of a note of type RAS_NOTE_SITES
 * @table: the address of the file's site table, as its program headers count them
 * @count: how many sites that has
 * @enable: the features to turn on, as for PR_RAS_ENABLE
 * @user: for user space; the kernel ignores it
 */
struct ras_note {
	__u32 table;
	__u32 count;
	__u32 enable;
	__u32 user;
};

/* In the auxiliary vector: where the tables are that exec has put in force, or 0. */
#define AT_RAS_PROGRAM		0x52415330
#define AT_RAS_INTERPRETER	0x52415331

/**
 * struct ras_ucas - the argument of prctl(PR_RAS, PR_RAS_UCAS, &ucas, 0, 0)
 * @addr: address of the word, a multiple of @size
 * @expected: the word is written only if it holds this
 * @desired: what to write
 * @actual: receives what the word held
 * @size: 4 or 8; with 4, @expected and @desired must fit in 32 bits
 * @flags: must be 0
 */
struct ras_ucas {
	__aligned_u64 addr;
	__aligned_u64 expected;
	__aligned_u64 desired;
	__aligned_u64 actual;
	__u32 size;
	__u32 flags;
};

/* /dev/tst, on MIPS. */
#define RAS_TST_MAJOR		123
#define RAS_TST_INFO_MAGIC	0x20000305
#define RAS_TST_ADDRESS		0x00300000

/**
 * struct ras_tst_info - what reading /dev/tst gives
 * @magic: RAS_TST_INFO_MAGIC
 * @pad1: 0
 * @map_addr: where to map the device
 * @pad2: 0
 */
struct ras_tst_info {
	__u32 magic;
	__u32 pad1;
	__u32 map_addr;
	__u32 pad2;
};

#endif /* _UAPI_LINUX_RAS_FIXUP_H */
