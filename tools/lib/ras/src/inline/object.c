// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Linked into each executable and shared object that is built with ras-inline. */
#include "object.h"

#pragma GCC visibility push(hidden)
/* From link.ld. */
extern const struct ras_site __ras_sites[], __ras_sites_end[];
#pragma GCC visibility pop

struct ras_object ras_own_object = {
	.start	= __ras_sites,
	.stop	= __ras_sites_end,
	.enable	= RAS_FEATURES,
};

static void start(void)
{
	ras_start(&ras_own_object);
}

/* Before any constructor that a program may declare. */
static void (*const constructor)(void)
	__attribute__((__used__, __section__(".init_array.00001"))) = start;
