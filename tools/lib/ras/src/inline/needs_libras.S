/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Keeps libras.so in a dynamic link, even with --as-needed and wherever the flags
 * stand. It answers calls of libatomic from code without the flags, whose locks
 * would not keep out a site.
 */
	.data
	.balign 4
	.globl __ras_needs_libras
	.hidden __ras_needs_libras
__ras_needs_libras:
	.long ras_features

	.section .note.GNU-stack, "", %progbits
