/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the package ras-thread-pointer adds to each executable and shared object. */
#include "uapi-constants.h"

/* This overrides the definition in table.S, so that the note asks for the kernel's word. */
	.globl __ras_features
	.hidden __ras_features
	.set __ras_features, PR_RAS_FEATURE_THREAD_POINTER

/* Converted code refers to this name, so a linker that misses it says what to do. */
	.data
	.globl "__link_with_-lras_thread_pointer"
	.hidden "__link_with_-lras_thread_pointer"
"__link_with_-lras_thread_pointer":

	.section .note.GNU-stack, "", %progbits
