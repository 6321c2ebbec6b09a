/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The note by which exec finds an object's table, and what link.ld needs to fill it in. */
#include "object.h"
#include "ras-asm.h"

.macro LABEL name, binding = .globl
	\binding \name
	.hidden \name
\name :
.endm

/* An address would need a relocation at load time. link.ld makes these distances equal to it. */
	.section .note.ras.sites, "a", %note
	.balign RAS_NOTE_ALIGN
	.long 4, 16, RAS_NOTE_SITES
	.asciz RAS_NOTE_NAME
	.hidden __ras_note_table, __ras_note_count, __ras_note_user
	LABEL __ras_note
0:	.long __ras_note_table - 0b
	.long __ras_note_count - 0b
	.long RAS_FEATURES
	.long __ras_note_user - 0b

/* Compiled code refers to this name, so a linker that misses it says what to do. */
	.data
	.globl "__link_with_-lras_inline"
	.hidden "__link_with_-lras_inline"
"__link_with_-lras_inline":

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
