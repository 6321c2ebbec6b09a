/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Assembler macros for writing restartable sequences.
 * See Documentation/ras_fixup/sequences.rst.
 */
#ifndef RAS_ASM_H
#define RAS_ASM_H

#ifndef __ASSEMBLER__
#error "ras-asm.h is for .S files; C wants ras.h"
#endif

	.set .Lras_granule, 0

/*
 * Open a range, and define @name as its struct ras_range. With a @granule of 0
 * the range is one sequence, and must end just after the store. Thumb code
 * needs thumb=1.
 */
.macro RAS_RANGE_BEGIN name, granule = 0, thumb = 0
	.if \granule
	.if \granule < 8 || \granule > 256 || (\granule & (\granule - 1))
	.error "a granule is 0, or a power of two from 8 to 256"
	.endif
	.balign \granule, 0
	.endif
	.set .Lras_granule, \granule
.L\name\()_start :
	.pushsection ras_ranges, "a"
	.balign 4
	.globl \name
	.hidden \name
	.type \name, STT_OBJECT
	.size \name, 12
\name :
	.long .L\name\()_start + \thumb - .
	.long .L\name\()_end - .L\name\()_start
	.long \granule
	.popsection
.endm

/* Fill the rest of the granule with zeros, which must never be executed. */
.macro RAS_NEXT_GRANULE
	.if .Lras_granule
	.balign .Lras_granule, 0
	.endif
.endm

.macro RAS_RANGE_END name
	RAS_NEXT_GRANULE
.L\name\()_end:
	.set .Lras_granule, 0
.endm

/*
 * "o" makes the linker sort the records as it does the section that @code is in,
 * and "?" makes it discard them with that section's COMDAT group.
 */
.macro RAS_PUSH_RECORDS code
	.pushsection ras_sites, "ao?", "progbits", \code
.endm

/*
 * Open a site: one sequence, which must end just after its store. With
 * two_stores=1 it ends in two word stores. Thumb and MIPS16 code need thumb=1.
 */
.macro RAS_SITE_BEGIN name, two_stores = 0, thumb = 0
	.if \two_stores && \thumb
	.error "a two-store site cannot be Thumb or MIPS16 code"
	.endif
	.equiv .L\name\()_site_start, .
	RAS_PUSH_RECORDS .L\name\()_site_start
	.balign 4
	.long .L\name\()_site_start + \thumb - .
	.long .L\name\()_site_end - .L\name\()_site_start + (\two_stores << 31)
	.popsection
.endm

.macro RAS_SITE_END name
	.equiv .L\name\()_site_end, .
.endm

/* Start a sequence at a restart point. Add .globl to call it from C. */
.macro RAS_SEQUENCE name
	RAS_NEXT_GRANULE
	.type \name, STT_FUNC
\name :
.endm

.macro RAS_SEQUENCE_END name
	.size \name, . -\name
.endm

#endif /* RAS_ASM_H */
