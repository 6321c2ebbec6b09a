// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * For a C library that is built with the package ras-libc. It uses sites and the thread
 * pointer long before any constructor runs, so its patch calls this first.
 */
#include <stddef.h>

#include "object.h"

/* As ras_came_with_exec(), for a time when getauxval() and errno do not work yet. */
static bool is_in_auxv(const unsigned long *auxv, const void *table)
{
	for (; auxv && auxv[0]; auxv += 2) {
		if (auxv[1] == (unsigned long)table &&
		    (auxv[0] == AT_RAS_PROGRAM || auxv[0] == AT_RAS_INTERPRETER))
			return true;
	}
	return false;
}

void __ras_start_libc(const unsigned long *auxv)
{
	if (!ras_own_object.started && !is_in_auxv(auxv, ras_own_object.start))
		ras_tell_kernel(&ras_own_object);
	ras_own_object.started = 1;
}

static void start(void)
{
	__ras_start_libc(NULL);
}

/* For its lesser objects, such as libm. In a static program, object.c's comes first. */
static void (*const constructor)(void)
	__attribute__((__used__, __section__(".init_array.00002"))) = start;
