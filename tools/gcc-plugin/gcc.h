/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* GCC's headers, which must come in this order. */
#ifndef RAS_GCC_H
#define RAS_GCC_H

#define INCLUDE_MAP
#define INCLUDE_MEMORY
#define INCLUDE_STRING
#define INCLUDE_VECTOR
#include "gcc-plugin.h"

#include "backend.h"
#include "target.h"
#include "tree.h"
#include "gimple.h"
#include "memmodel.h"
#include "ssa.h"
#include "context.h"
#include "fold-const.h"
#include "gimple-iterator.h"
#include "gimple-fold.h"
#include "gimplify.h"
#include "output.h"
#include "tree-cfg.h"
#include "tree-eh.h"
#include "tree-into-ssa.h"
#include "tree-pass.h"
#include "varasm.h"

#endif /* RAS_GCC_H */
