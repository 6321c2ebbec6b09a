/* SPDX-License-Identifier: GPL-2.0 */
/* See schemes.h. A page of their own lets a test drop them. */
#include "label.S"

#define PAGE 16384

	.set noreorder

.macro ADD_ONE word=$a0
	lw	$t0, 0(\word)
	li	$v0, 1
	addiu	$t0, $t0, 1
	sw	$t0, 0(\word)
.endm

.macro RETURN
	jr	$ra
	 nop
.endm

	FUNCTION single_add, PAGE
	ADD_ONE
	LABEL single_add_end
	RETURN

	FUNCTION single_claim
	lw	$v0, 0($a0)
	nop
	bnez	$v0, 1f
	 nop
	sw	$a1, 0($a0)
	LABEL single_claim_end
1:	RETURN

	FUNCTION aligned_add, 32
	lw	$t0, 0($a0)
	li	$v0, 1
	addiu	$t0, $t0, 1
	jr	$ra
	 sw	$t0, 0($a0)

	FUNCTION aligned_claim, 32
	nop
	nop
	lw	$v0, 0($a0)
	nop
	bnez	$v0, 1f
	 nop
	jr	$ra
	 sw	$a1, 0($a0)
	LABEL aligned_end
1:	RETURN

.macro COUNT_ENTRY entries=$a0
	ADD_ONE \entries
	bne	$t0, $v0, 9f
	 nop
.endm

.macro PROBE_END name
	nop
	LABEL \name\()_end
9:	RETURN
.endm

	FUNCTION probe_syscall
	move	$t1, $a0
	move	$a0, $a2
	b	probe_syscall_start
	 move	$a2, $t1
	/* A system call restarted from the rewound PC would come here. */
	break
	LABEL probe_syscall_start
	COUNT_ENTRY $a2
	move	$v0, $a1
	syscall
	PROBE_END probe_syscall

	FUNCTION probe_spin
	COUNT_ENTRY
1:	bnez	$a1, 1b
	 addiu	$a1, $a1, -1
	PROBE_END probe_spin

	FUNCTION probe_load
	COUNT_ENTRY
	lw	$t0, 0($a1)
	PROBE_END probe_load

	FUNCTION single_add_then_load
	ADD_ONE
	LABEL single_add_then_load_end
	lw	$t0, 0($a1)
	RETURN

/* With instructions that the kernel emulates on some CPUs, whatever the ISA. */
	FUNCTION emulating_add
	lw	$t0, 0($a0)
	.word	0x7c02e83b	/* rdhwr v0, $29 */
	.word	0x46000006	/* mov.s $f0, $f0 */
	li	$v0, 1
	addiu	$t0, $t0, 1
	sw	$t0, 0($a0)
	LABEL emulating_add_end
	RETURN

	FUNCTION fill_pair
	LABEL fill_pair_start
	lw	$v0, 0($a0)
	nop
	sw	$a2, 0($a0)
	LABEL fill_pair_second
	jr	$ra
	LABEL fill_pair_end
	 sw	$a2, 0($a1)

/* As numbers, for compilers that have no FPU: $f0, at 0($a0), to and from $t0. */
#define LWC1	.word 0xc4800000; nop
#define SWC1	.word 0xe4800000
#define MFC1	.word 0x44080000; nop
#define MTC1	.word 0x44880000; nop
#define BC1T	.word 0x45010001; nop

.macro FP_LOAD_ADD name
	LWC1
	MFC1
	addiu	$t0, $t0, 1
	sw	$t0, 0($a0)
	LABEL \name\()_end
	jr	$ra
	 li	$v0, 1
.endm

	FUNCTION fp_load_add
	FP_LOAD_ADD fp_load_add

	FUNCTION fp_then_add
	MTC1
	LABEL fp_then_add_start
	FP_LOAD_ADD fp_then_add

	FUNCTION fp_store_add
	lw	$t0, 0($a0)
	li	$v0, 1
	addiu	$t0, $t0, 1
	MTC1
	SWC1
	LABEL fp_store_add_end
	RETURN

	FUNCTION fp_after_add
	lw	$t0, 0($a0)
	li	$v0, 1
	addiu	$t0, $t0, 1
	MTC1
	sw	$t0, 0($a0)
	LABEL fp_after_add_end
	RETURN

	FUNCTION fp_load_last
	nop
	.word	0xc4800000
	LABEL fp_load_last_end
	RETURN

	FUNCTION fp_branch
	nop
	BC1T
	PROBE_END fp_branch

	FUNCTION llsc_add
	.word	0xc0880000	/* ll $t0, 0($a0) */
	nop
	addiu	$t0, $t0, 1
	.word	0xe0880000	/* sc $t0, 0($a0) */
	LABEL llsc_add_end
	nop
	beqz	$t0, llsc_add
	 nop
	RETURN

	.balign PAGE, 0
