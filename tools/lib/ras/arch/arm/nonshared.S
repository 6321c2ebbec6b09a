/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Linked into each user of libras.so, as libgcc's is: the PLT would double its cost. */
#include "fence.inc"

	/* With -flto, --as-needed would judge libras.so too early. */
	.globl ras_features

	.text
	.weak __sync_synchronize
	.hidden __sync_synchronize
	KUSER_FENCE __sync_synchronize

	.section .note.GNU-stack, "", %progbits
