// SPDX-License-Identifier: GPL-2.0
/*
 * The page that /dev/tst maps.
 */
#include <linux/cacheflush.h>
#include <linux/init.h>
#include <linux/mm.h>
#include <linux/string.h>
#include <asm/ras_tst.h>

static struct page *tst_page __ro_after_init;

int ras_tst_make_page(void)
{
	unsigned long code = get_zeroed_page(GFP_KERNEL);

	if (!code)
		return -ENOMEM;
	memcpy((void *)code, ras_tst_routine, ras_tst_size);
	tst_page = virt_to_page(code);
	flush_data_cache_page(code);
	flush_icache_range(code, code + PAGE_SIZE);
	return 0;
}

struct page *ras_tst_get_page(void)
{
	page_ref_inc(tst_page);
	return tst_page;
}
