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

#define RAS_CAS_TAIL					\
	"	teq	%[err], #0\n"			\
	"	bne	1b\n"				\
	"3:	mov	%[err], #0\n"			\
	"4:\n"						\
	"	.pushsection .text.fixup, \"ax\"\n"	\
	"	.align	2\n"				\
	"5:	mov	%[err], %[efault]\n"		\
	"	b	4b\n"				\
	"	.popsection\n"				\
	"	.pushsection __ex_table, \"a\"\n"	\
	"	.align	3\n"				\
	"	.long	1b, 5b, 2b, 5b\n"		\
	"	.popsection"

static inline int ras_arch_cas(void __user *p, u32 size, u64 old, u64 new, u64 *found)
{
	unsigned int ua_flags = uaccess_save_and_enable();
	u64 wide;
	u32 word;
	int err;

	if (size == sizeof(u32)) {
		asm volatile("1:	ldrex	%[word], [%[p]]\n"
			     "	teq	%[word], %[old]\n"
			     "	bne	3f\n"
			     "2:	strex	%[err], %[new], [%[p]]\n"
			     RAS_CAS_TAIL
			     : [err] "=&r" (err), [word] "=&r" (word)
			     : [p] "r" (p), [old] "r" ((u32)old), [new] "r" ((u32)new),
			       [efault] "Ir" (-EFAULT)
			     : "cc", "memory");
		wide = word;
	} else {
		asm volatile("1:	ldrexd	%[wide], %H[wide], [%[p]]\n"
			     "	teq	%[wide], %[old]\n"
			     "	it	eq\n"
			     "	teqeq	%H[wide], %H[old]\n"
			     "	bne	3f\n"
			     "2:	strexd	%[err], %[new], %H[new], [%[p]]\n"
			     RAS_CAS_TAIL
			     : [err] "=&r" (err), [wide] "=&r" (wide)
			     : [p] "r" (p), [old] "r" (old), [new] "r" (new),
			       [efault] "Ir" (-EFAULT)
			     : "cc", "memory");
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
