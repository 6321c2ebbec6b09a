/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef RAS_LOWER_H
#define RAS_LOWER_H

#include "arch.h"

/* Replaces the @call, which asks for @op, with plain accesses or a site. */
void lower(gcall *call, const operation &op, const instruction_set &set);

#endif /* RAS_LOWER_H */
