// SPDX-License-Identifier: GPL-2.0
/*
 * On MIPS, the page from which user mode reads its thread pointer.
 *
 * All processes that ask share one page. It is mapped by its frame number, so
 * that no tracer can read it while it holds the pointer of some other process.
 */
#include <linux/mm.h>
#include <linux/mutex.h>
#include <asm/ras_thread_pointer.h>
#include <asm/shmparam.h>

#include "internal.h"

static_assert(RAS_THREAD_POINTER_ADDRESS % SHMLBA == 0);

static int refuse_mremap(const struct vm_special_mapping *mapping, struct vm_area_struct *vma)
{
	return -EINVAL;
}

static struct page *no_pages[1];

static const struct vm_special_mapping mapping = {
	.name = "[ras_tp]",
	.pages = no_pages,
	.mremap = refuse_mremap,
};

/* Where the cache aliases, the size of the block gives its first page the user's colour. */
static unsigned long *get_word(void)
{
	static DEFINE_MUTEX(lock);
	static unsigned long word;

	guard(mutex)(&lock);
	if (!word)
		word = __get_free_pages(GFP_KERNEL | __GFP_ZERO, get_order(shm_align_mask + 1));
	return (unsigned long *)word;
}

static int map(struct mm_struct *mm, unsigned long *word)
{
	const unsigned long address = RAS_THREAD_POINTER_ADDRESS;
	struct vm_area_struct *vma = vma_lookup(mm, address);
	int err;

	err = ras_core_place_thread_pointer(vma, vma && vma_is_special_mapping(vma, &mapping));
	if (err)
		return ras_errno(err);
	vma = _install_special_mapping(mm, address, PAGE_SIZE, VM_READ | VM_MAYREAD, &mapping);
	if (IS_ERR(vma))
		return PTR_ERR(vma);
	err = remap_pfn_range(vma, address, virt_to_pfn(word), PAGE_SIZE, vma->vm_page_prot);
	if (err) {
		do_munmap(mm, address, PAGE_SIZE, NULL);
		return err;
	}
	WRITE_ONCE(mm->context.ras_thread_pointer, word);
	ras_publish_thread_pointer(mm, current);
	return 0;
}

int ras_thread_pointer_enable(void)
{
	struct mm_struct *mm = current->mm;
	unsigned long *word = get_word();
	int err;

	if (!word)
		return -ENOMEM;
	if (mmap_write_lock_killable(mm))
		return -EINTR;
	err = map(mm, word);
	mmap_write_unlock(mm);
	return err;
}
