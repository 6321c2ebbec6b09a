// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Linked into each executable and shared object that is built with ras-inline. */
#include "object.h"

static void start(void)
{
	ras_start(&ras_own_object);
}

/* Before any constructor that a program may declare. */
void (*const __ras_constructor)(void)
	__attribute__((__visibility__("hidden"), __section__(".init_array.00001"))) = start;
