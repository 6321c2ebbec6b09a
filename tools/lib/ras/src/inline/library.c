// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Linked into each shared object that is built with ras-inline, and into no program:
 * link.ld asks for the entry point, which a program has already.
 */
#include "object.h"

#ifdef __mips__
void no_entry_point(void) __asm__("__start");
#else
void no_entry_point(void) __asm__("_start");
#endif

__attribute__((__weak__, __visibility__("hidden"))) void no_entry_point(void)
{
	__builtin_trap();
}

static void start_with_others(void)
{
	ras_start_object(&ras_own_object);
}

/* Before the constructor of object.c, which then finds nothing to do. */
static void (*const constructor)(void)
	__attribute__((__used__, __section__(".init_array.00000"))) = start_with_others;
