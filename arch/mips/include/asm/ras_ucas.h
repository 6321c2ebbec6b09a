/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __ASM_MIPS_RAS_UCAS_H
#define __ASM_MIPS_RAS_UCAS_H

#include <asm/cpu-features.h>
#include <asm-generic/ras_ucas.h>

static inline bool ras_arch_has_cas(u32 size)
{
	return cpu_has_llsc && size == sizeof(u32);
}

#endif /* __ASM_MIPS_RAS_UCAS_H */
