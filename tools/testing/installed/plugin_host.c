// SPDX-License-Identifier: GPL-2.0
/* This program and the plug-in that it is given each contain libras.a. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>

#include "../../../include/uapi/linux/ras_fixup.h"
#include "check.h"

static const char *path;
static void (*plugin_add)(uint64_t *wide, uint32_t *narrow);
static uint64_t *wide;
static uint32_t narrow;

static void *open_plugin(void)
{
	void *plugin = dlopen(path, RTLD_NOW);

	if (!plugin) {
		fprintf(stderr, "# %s\n", dlerror());
		abort();
	}
	return plugin;
}

static void load(void)
{
	wide = map_pages(1, false) + 4;
	plugin_add = dlsym(open_plugin(), "plugin_add");
}

static void load_with_no_range_free(void)
{
	char *unused = map_pages(1, false);

	while (!prctl(PR_RAS, PR_RAS_INSTALL, unused, 8, 0))
		unused += 8;
	load();
}

static void load_after_unloading(void)
{
	for (int i = 0; i < 20; i++)
		dlclose(open_plugin());
	load();
}

static bool add_by_both(void)
{
	plugin_add(wide, &narrow);
	__atomic_fetch_add(wide, WIDE_STEP, __ATOMIC_SEQ_CST);
	__atomic_fetch_add(&narrow, 1, __ATOMIC_SEQ_CST);
	return true;
}

/* On a stock kernel each copy may have locks of its own. */
static bool is_exact(uint32_t steps)
{
	bool promised = on_our_kernel() || __atomic_is_lock_free(sizeof(*wide), wide);

	return narrow == 2 * steps && (!promised || *wide == 2 * steps * WIDE_STEP);
}

int main(int argc, char **argv)
{
	path = argv[1];
	check_control(THREADS_AND_HANDLERS);
	check_race(&(struct race){ "two_copies_agree", THREADS_AND_HANDLERS, load, add_by_both,
				   is_exact, WIDE });
	check_race(&(struct race){ "two_copies_with_no_range_free", THREADS_AND_HANDLERS,
				   load_with_no_range_free, add_by_both, is_exact, WIDE });
	check_race(&(struct race){ "two_copies_after_dlclose", THREADS_AND_HANDLERS,
				   load_after_unloading, add_by_both, is_exact, WIDE });
	return checks_done();
}
