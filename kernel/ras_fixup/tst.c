// SPDX-License-Identifier: GPL-2.0
/*
 * What the driver of /dev/tst asks of the core, whichever language it is in.
 */
#include <linux/fcntl.h>
#include <linux/mm.h>
#include <asm/ras_tst.h>

#include "internal.h"

int ras_tst_check_open(unsigned int flags)
{
	return ras_errno(ras_core_tst_open((flags & O_ACCMODE) != O_RDONLY));
}

int ras_tst_check_mapping(const struct vm_area_struct *vma)
{
	return ras_errno(ras_core_tst_mmap(vma->vm_start, vma_pages(vma), vma->vm_pgoff));
}
