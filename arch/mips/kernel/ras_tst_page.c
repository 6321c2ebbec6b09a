// SPDX-License-Identifier: GPL-2.0
/*
 * The page that /dev/tst maps.
 */
#include <linux/cacheflush.h>
#include <linux/init.h>
#include <linux/mm.h>
#include <linux/ras_core.h>
#include <linux/string.h>
#include <linux/uaccess.h>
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

static vm_fault_t tst_fault(struct vm_fault *fault)
{
	page_ref_inc(tst_page);
	fault->page = tst_page;
	return 0;
}

const struct vm_operations_struct ras_tst_vm_ops = {
	.fault = tst_fault,
};

/* Other code is told apart by its instructions, so that it never takes the mmap lock. */
bool ras_host_is_tst_page(u32 address)
{
	const u32 __user *code = (const u32 __user *)(address & PAGE_MASK);
	const u32 *routine = (const u32 *)ras_tst_routine;
	struct vm_area_struct *vma;
	bool found;
	u32 word;

	/* The page may be mapped for execution only. */
	for (u32 i = 0; i < ras_tst_size / sizeof(word) && !get_user(word, code + i); i++) {
		if (word != routine[i])
			return false;
	}

	mmap_read_lock(current->mm);
	vma = vma_lookup(current->mm, address);
	found = vma && vma->vm_ops == &ras_tst_vm_ops;
	mmap_read_unlock(current->mm);
	return found;
}
