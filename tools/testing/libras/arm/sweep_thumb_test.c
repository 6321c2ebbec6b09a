// SPDX-License-Identifier: GPL-2.0
#define SHAPE_ATTRIBUTE	__attribute__((target("thumb")))

#include "sweep_inline_test.c"
