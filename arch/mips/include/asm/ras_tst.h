/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __ASM_MIPS_RAS_TST_H
#define __ASM_MIPS_RAS_TST_H

/*
 * What every return to user mode leaves in k1: 0xffffdead. One instruction
 * loads it, no process can map it, and being odd it makes any word store raise
 * an address error, which keeps the page fault path free of a test.
 */
#define RAS_TST_K1_MAGIC	(-0x2153)

#ifdef __ASSEMBLER__

	.macro	RAS_TST_SET_K1
#ifdef CONFIG_RAS_FIXUP_TST
	addiu	$27, $0, RAS_TST_K1_MAGIC
#endif
	.endm

#else

#include <linux/types.h>

struct vm_area_struct;
struct vm_operations_struct;

extern const char ras_tst_routine[];
extern const u32 ras_tst_size;

/* For the driver, in Rust or in C. The functions return 0 or a negated error number. */
extern const struct vm_operations_struct ras_tst_vm_ops;
int ras_tst_make_page(void);
int ras_tst_check_open(unsigned int flags);
int ras_tst_check_mapping(const struct vm_area_struct *vma);

#endif /* __ASSEMBLER__ */

#endif /* __ASM_MIPS_RAS_TST_H */
