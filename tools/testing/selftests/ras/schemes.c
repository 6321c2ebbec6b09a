// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "schemes.h"

void install(const void *start, const void *end, unsigned long granule)
{
	must(pr_ras(PR_RAS_INSTALL, (uintptr_t)start, end - start, granule) == 0);
}

static void install_single(void)
{
	install(single_add, single_add_end, 0);
	install(single_claim, single_claim_end, 0);
}

const struct scheme single_scheme = {
	"range", PR_RAS_FEATURE_RANGES, install_single, single_claim, single_add,
};

static void install_aligned(void)
{
	install(aligned_add, aligned_end, ALIGNED_GRANULE);
}

const struct scheme aligned_scheme = {
	"range", PR_RAS_FEATURE_RANGES, install_aligned, aligned_claim, aligned_add,
};

void set_site(struct ras_site *site, uintptr_t start, uint32_t len)
{
	*site = (struct ras_site){ start - (uintptr_t)site, len };
}

void protect(const char *scheme, const void *start, const void *end)
{
	struct ras_site site;

	set_site(&site, (uintptr_t)start, end - start);
	if (strcmp(scheme, "site"))
		install(start, end, 0);
	else
		must(pr_ras(PR_RAS_ADD_SITES, (uintptr_t)&site, 1, 0) == 0);
}

static void add_sites(void)
{
	struct ras_site table[2];

	set_site(&table[0], (uintptr_t)single_add, single_add_end - (char *)single_add);
	set_site(&table[1], (uintptr_t)single_claim, single_claim_end - (char *)single_claim);
	must(pr_ras(PR_RAS_ADD_SITES, (uintptr_t)table, 2, 0) == 0);
}

const struct scheme site_scheme = {
	"site", PR_RAS_FEATURE_SITES, add_sites, single_claim, single_add,
};

#ifdef __mips__

static tst_t *const tst = (tst_t *)RAS_TST_ADDRESS;

tst_t *map_tst(void)
{
	int device = open("/dev/tst", O_RDONLY);

	must(device >= 0);
	must(mmap(tst, page_size(), PROT_READ | PROT_EXEC, MAP_SHARED | MAP_FIXED,
		  device, 0) == tst);
	close(device);
	return tst;
}

static void set_up_tst(void)
{
	map_tst();
}

static bool locked_add(struct race_word *word)
{
	if (tst(&word->lock, 1))
		return false;
	plain_add(word);
	ONCE(word->lock) = 0;
	return true;
}

const struct scheme native_scheme = {
	"tst", PR_RAS_FEATURE_TST, set_up_tst, (tst_t *)RAS_TST_ADDRESS, locked_add,
};

#else

static uint32_t builtin_claim(uint32_t *word, uint32_t value)
{
	return __sync_val_compare_and_swap(word, 0, value);
}

static bool builtin_add(struct race_word *word)
{
	__sync_fetch_and_add(&word->value, 1);
	return true;
}

const struct scheme native_scheme = {
#ifdef __sh__
	"gusa", PR_RAS_FEATURE_GUSA,
#else
	"kuser", PR_RAS_FEATURE_KUSER,
#endif
	NULL, builtin_claim, builtin_add,
};

#endif
