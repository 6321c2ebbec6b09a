// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/tst for kernels without CONFIG_RUST, which cannot have the driver in
 * rust/ras_fixup/ras_tst.rs. Both ask the core what to allow.
 */
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/init.h>
#include <linux/mm.h>
#include <linux/moduleparam.h>
#include <linux/ras_fixup.h>
#include <asm/ras_tst.h>

#undef MODULE_PARAM_PREFIX
#define MODULE_PARAM_PREFIX "ras_tst."

static unsigned int major = RAS_TST_MAJOR;
module_param(major, uint, 0);
MODULE_PARM_DESC(major, "Major number of /dev/tst, or 0 for any that is free");

static const struct ras_tst_info info = {
	.magic		= RAS_TST_INFO_MAGIC,
	.map_addr	= RAS_TST_ADDRESS,
};

static int tst_open(struct inode *inode, struct file *file)
{
	return ras_tst_check_open(file->f_flags);
}

static ssize_t tst_read(struct file *file, char __user *buffer, size_t count, loff_t *position)
{
	return simple_read_from_buffer(buffer, count, position, &info, sizeof(info));
}

static loff_t tst_llseek(struct file *file, loff_t offset, int whence)
{
	return generic_file_llseek_size(file, offset, whence, OFFSET_MAX, sizeof(info));
}

static int tst_mmap(struct file *file, struct vm_area_struct *vma)
{
	int err = ras_tst_check_mapping(vma);

	if (err)
		return err;
	if (vma->vm_flags & VM_WRITE)
		return -EACCES;
	/* This keeps mprotect() and ptrace() out, of private mappings too. */
	vm_flags_mod(vma, VM_DONTEXPAND, VM_MAYWRITE);
	vma->vm_ops = &ras_tst_vm_ops;
	return 0;
}

static const struct file_operations tst_fops = {
	.open	= tst_open,
	.read	= tst_read,
	.llseek	= tst_llseek,
	.mmap	= tst_mmap,
};

static char *tst_devnode(const struct device *device, umode_t *mode)
{
	if (mode)
		*mode = 0444;
	return NULL;
}

static const struct class tst_class = {
	.name		= "tst",
	.devnode	= tst_devnode,
};

static int __init tst_init(void)
{
	int err = ras_tst_make_page();

	if (err)
		return err;
	err = __register_chrdev(major, 0, 1, tst_class.name, &tst_fops);
	if (err < 0) {
		pr_err("ras_tst: cannot have major %u; set ras_tst.major=\n", major);
		return err;
	}
	major = major ?: err;
	return class_register(&tst_class) ?:
	       PTR_ERR_OR_ZERO(device_create(&tst_class, NULL, MKDEV(major, 0), NULL, "tst"));
}
device_initcall(tst_init);
