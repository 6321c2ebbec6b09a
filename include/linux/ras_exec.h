/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How the ELF loader puts in force the site tables and features that a program
 * and its interpreter ask for. See Documentation/ras_fixup/abi.rst.
 */
#ifndef _LINUX_RAS_EXEC_H
#define _LINUX_RAS_EXEC_H

#include <linux/elf.h>
#include <linux/ras_space.h>

struct linux_binprm;

/* What one file asks for. Start with zeros, and end with ras_fixup_exec_free(). */
struct ras_exec {
	bool has_note;
	struct ras_note note;
	struct ras_slot slot;
};

enum ras_exec_role { RAS_EXEC_PROGRAM, RAS_EXEC_INTERPRETER };

#ifdef CONFIG_RAS_FIXUP_SITES

int ras_fixup_exec_read(struct ras_exec *exec, struct linux_binprm *bprm, struct file *file,
			const struct elf_phdr *phdr, unsigned int count);
int __ras_fixup_exec_start(struct ras_exec *exec, enum ras_exec_role role, unsigned long bias);
void __ras_fixup_exec_free(struct ras_exec *exec);

/* Call once the file has been mapped, at @bias above the addresses in its headers. */
static inline int ras_fixup_exec_start(struct ras_exec *exec, enum ras_exec_role role,
				       unsigned long bias)
{
	return exec->has_note ? __ras_fixup_exec_start(exec, role, bias) : 0;
}

static inline void ras_fixup_exec_free(struct ras_exec *exec)
{
	if (exec->slot.table)
		__ras_fixup_exec_free(exec);
}

#else

static inline int ras_fixup_exec_read(struct ras_exec *exec, struct linux_binprm *bprm,
				      struct file *file, const struct elf_phdr *phdr,
				      unsigned int count)
{
	return 0;
}

static inline int ras_fixup_exec_start(struct ras_exec *exec, enum ras_exec_role role,
				       unsigned long bias)
{
	return 0;
}

static inline void ras_fixup_exec_free(struct ras_exec *exec) { }

#endif /* CONFIG_RAS_FIXUP_SITES */

#endif /* _LINUX_RAS_EXEC_H */
