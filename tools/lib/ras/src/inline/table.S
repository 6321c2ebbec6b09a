/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What an object says of its table, to exec and to its own start-up. link.ld fills it in. */
#include "ras-asm.h"
#include "uapi-constants.h"

.macro LABEL name, binding = .globl
	\binding \name
	.hidden \name
\name :
.endm

/* What it needs from PR_RAS_ENABLE, unless another of our libraries says otherwise. */
	.weak __ras_features
	.hidden __ras_features
#ifdef RAS_CONVERTS_TRAPS
	.set __ras_features, PR_RAS_FEATURE_K1_SC | PR_RAS_FEATURE_THREAD_POINTER
#else
	.set __ras_features, 0
#endif

/* An address would need a relocation at load time. link.ld makes these distances equal to it. */
	.section .note.ras.sites, "a", %note
	.balign RAS_NOTE_ALIGN
	.long 4, 16, RAS_NOTE_SITES
	.asciz RAS_NOTE_NAME
	.hidden __ras_note_table, __ras_note_count, __ras_note_enable, __ras_note_user
	LABEL __ras_note
0:	.long __ras_note_table - 0b
	.long __ras_note_count - 0b
	.long __ras_note_enable - 0b
	.long __ras_note_user - 0b

/*
 * The struct ras_object. Compiled code refers to the first name, so a linker that
 * misses it says what to do. Code of earlier releases refers to the second.
 */
	.data
	.balign 4
	.hidden __ras_sites, __ras_sites_end, __ras_object_enable
	.globl "__link_with_-lras_inline"
	.hidden "__link_with_-lras_inline"
"__link_with_-lras_inline":
	LABEL __link_with_the_libs_of_ras_inline
0:	.long __ras_sites, __ras_sites_end, __ras_object_enable - 0b, 0

/*
 * link.ld gives these their values. Were the linker to define them by itself,
 * --gc-sections would keep every function that has a site.
 */
	LABEL __start_ras_sites, .weak
	LABEL __stop_ras_sites, .weak

/* Two harmless sites whose records are out of order, to show whether the linker sorts them. */
	.irp place, early, late
	.section .text.ras_\place, "ax"
	.balign 4
	LABEL __ras_\place\()_site
.L\place :
	nop
.L\place\()_end:
	.endr

	.irp place, late, early
	RAS_PUSH_RECORDS .L\place
	.balign 4
	LABEL __ras_\place\()_record
	.long .L\place - ., .L\place\()_end - .L\place
	.popsection
	.endr

	.section .note.GNU-stack, "", %progbits
