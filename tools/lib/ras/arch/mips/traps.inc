/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * For MIPS I and the R5900, the flags of ras-inline make the assembler read this
 * before each source. It gives ll, sc, sync and rdhwr forms that do not trap.
 * See Documentation/ras_fixup/abi.rst for what the kernel does with them. For other
 * CPUs, convert.mk defines .Lras_keeps_ll_sc or .Lras_keeps_sync before this.
 *
 * Nothing here may use .set outside a macro, as no .module could follow.
 */
.ifndef .Lras_after_branch
.Lras_after_branch = 0
/* Spelled out where it is used, this would be an error when the two are in different sections. */
.eqv .Lras_follows_branch, . == .Lras_after_branch

/* The assembler does not say whether a delay slot is open, so note where each branch ends. */
.macro RAS_WATCH branch
	.macro \branch operands:vararg
	.purgem \branch
	\branch \operands
	.Lras_after_branch = .
	RAS_WATCH \branch
	.endm
.endm

.irp branch, b, bal, j, jal, jalr, jr, bc1f, bc1fl, bc1t, bc1tl, bgezal, bgezall, bltzal, bltzall
	RAS_WATCH \branch
.endr
.irp condition, eq, eqz, ne, nez, ge, geu, gez, gt, gtu, gtz, le, leu, lez, lt, ltu, ltz
	RAS_WATCH b\condition
	RAS_WATCH b\condition\()l
.endr

/* Right after a branch, the slot is open unless the assembler fills that of another. */
.macro RAS_REFUSE_DELAY_SLOT instruction
	.if .Lras_follows_branch
	.Lras_probe = .
	b	.Lras_probed\@
.Lras_probed\@:
	.if . - .Lras_probe == 4
	.error "ras-inline cannot convert \instruction in a branch delay slot; move it out"
	.endif
	.endif
.endm

/* The source has claimed a later CPU, which would wait for a load by itself. */
.macro RAS_BEGIN
	.set push
	.set mips0
	.set reorder
	.set macro
.endm

.macro RAS_END
	/* Before data, the assembler fills any load delay, and then moves nothing into a slot. */
	.fill 0
	.set pop
	/* A C library cannot wait for a constructor, and asks the kernel for itself. */
	.ifndef RAS_STARTS_ITSELF
	.globl "__link_with_-lras_inline"
	.hidden "__link_with_-lras_inline"
	.ifdef .Lras_keeps_ll_sc
	.globl "__link_with_-lras_thread_pointer"
	.hidden "__link_with_-lras_thread_pointer"
	.endif
	.endif
.endm

.ifndef .Lras_keeps_ll_sc
/* The first load takes any TLB refill, which would spoil k1 each time round. */
.macro ll register, address:vararg
	RAS_REFUSE_DELAY_SLOT ll
	RAS_BEGIN
	lw	$0, \address
	.Lras_one_on = . + 4
	la	$27, \address
	.if . == .Lras_one_on
	lw	\register, \address
	.else
	/* An exception among several instructions would leave k1 half made. */
	la	\register, \address
	move	$27, \register
	lw	\register, 0(\register)
	.endif
	RAS_END
.endm

.macro sc register, address:vararg
	RAS_REFUSE_DELAY_SLOT sc
	RAS_BEGIN
	sw	\register, 0($27)
	addiu	\register, $0, 1
	RAS_END
.endm
.endif

.ifndef .Lras_keeps_sync
.macro sync type:vararg
	.if .Lras_follows_branch
	nop
	.endif
	RAS_BEGIN
	RAS_END
.endm
.endif

.macro RAS_WATCH_RDHWR
	.macro rdhwr register, source
	.ifc \source, $29
	RAS_REFUSE_DELAY_SLOT rdhwr
	RAS_BEGIN
	lui	\register, 0x0034	/* RAS_THREAD_POINTER_ADDRESS */
	lw	\register, 0(\register)
	RAS_END
	.else
	.purgem rdhwr
	rdhwr	\register, \source
	RAS_WATCH_RDHWR
	.endif
	.endm
.endm
RAS_WATCH_RDHWR

.endif
