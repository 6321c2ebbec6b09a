/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Code with 8-byte sites refers to the first name, which keeps libras in the link even
 * with --as-needed. Code without the flags may call libatomic for the same object,
 * and libras must answer that, as a lock would not keep out a site.
 */
	.data
	.balign 4
	.irp name, __link_with_-lras_inline_after_the_objects, __ras_needs_libras
	.globl "\name"
	.hidden "\name"
"\name" :
	.endr
	.long ras_features

	.section .note.GNU-stack, "", %progbits
