/* SPDX-License-Identifier: GPL-2.0 */
/* The part of GCC's description of o32 Linux that libgcc reads. */
#ifndef RAS_TM_H
#define RAS_TM_H

#define MIN_UNITS_PER_WORD	4
#define UNITS_PER_WORD		4
#define LONG_LONG_TYPE_SIZE	64

#define OBJECT_FORMAT_ELF
#define USE_INITFINI_ARRAY
#define FINI_ARRAY_SECTION_ASM_OP
#define TARGET_ATTRIBUTE_WEAK	__attribute__((weak))
#define USE_TM_CLONE_REGISTRY	0

#endif
