// SPDX-License-Identifier: GPL-2.0
/* The Makefile builds this as Thumb code, for which the header has other shapes. */
#include "sweep_inline_test.c"
