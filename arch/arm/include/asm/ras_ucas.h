/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __ASM_ARM_RAS_UCAS_H
#define __ASM_ARM_RAS_UCAS_H

#include <linux/uaccess.h>

/*
 * strex has no unprivileged form. With CPU_USE_DOMAINS it would write to pages
 * that are read-only for the user.
 */
#if defined(CONFIG_CPU_32v6K) && !defined(CONFIG_CPU_V6) && !defined(CONFIG_CPU_USE_DOMAINS)

static inline bool ras_arch_has_cas(u32 size)
{
	return true;
}

/* @differs leaves the Z flag clear if the loaded value is not the expected one. */
#define __ras_arch_cas(suffix, operand, differs, p, old, new, found, err)	\
	asm volatile("1:	ldrex" suffix "	%[f]" operand("f") ", [%[a]]\n"	\
		     differs							\
		     "	bne	3f\n"						\
		     "2:	strex" suffix "	%[s], %[n]" operand("n") ", [%[a]]\n"	\
		     "	teq	%[s], #0\n"					\
		     "	bne	1b\n"						\
		     "3:	mov	%[s], #0\n"				\
		     "4:\n"							\
		     "	.pushsection .text.fixup, \"ax\"\n"			\
		     "	.align	2\n"						\
		     "5:	mov	%[s], %[efault]\n"			\
		     "	b	4b\n"						\
		     "	.popsection\n"						\
		     "	.pushsection __ex_table, \"a\"\n"			\
		     "	.align	3\n"						\
		     "	.long	1b, 5b, 2b, 5b\n"				\
		     "	.popsection"						\
		     : [s] "=&r" (err), [f] "=&r" (found)			\
		     : [a] "r" (p), [o] "r" (old), [n] "r" (new),		\
		       [efault] "Ir" (-EFAULT)					\
		     : "cc", "memory")

#define __ras_single(name)	""
#define __ras_pair(name)	", %H[" name "]"

static inline int ras_arch_cas(void __user *p, u32 size, u64 old, u64 new, u64 *found)
{
	unsigned int ua_flags = uaccess_save_and_enable();
	u64 wide;
	u32 word;
	int err;

	if (size == sizeof(u32)) {
		__ras_arch_cas("", __ras_single, "	teq	%[f], %[o]\n",
			       p, (u32)old, (u32)new, word, err);
		wide = word;
	} else {
		__ras_arch_cas("d", __ras_pair,
			       "	teq	%[f], %[o]\n	it	eq\n	teqeq	%H[f], %H[o]\n",
			       p, old, new, wide, err);
	}
	uaccess_restore(ua_flags);
	*found = wide;
	return err;
}

#else

static inline bool ras_arch_has_cas(u32 size)
{
	return false;
}

static inline int ras_arch_cas(void __user *p, u32 size, u64 old, u64 new, u64 *found)
{
	return -EOPNOTSUPP;
}

#endif

#endif /* __ASM_ARM_RAS_UCAS_H */
