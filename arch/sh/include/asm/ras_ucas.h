/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __ASM_SH_RAS_UCAS_H
#define __ASM_SH_RAS_UCAS_H

#include <asm-generic/ras_ucas.h>

/* Only SMP kernels use movli.l and movco.l on user memory. */
static inline bool ras_arch_has_cas(u32 size)
{
	return IS_ENABLED(CONFIG_SMP) && size == sizeof(u32);
}

#endif /* __ASM_SH_RAS_UCAS_H */
