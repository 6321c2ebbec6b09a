/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the assembler and the linker need beside the sites themselves. */
#ifndef RAS_ASSEMBLY_H
#define RAS_ASSEMBLY_H

#include "operation.h"

/* Call once, before any function is compiled. */
void watch_assembly();

/* The current function has had this operation lowered. */
void note_operation(const operation &op);

#endif /* RAS_ASSEMBLY_H */
