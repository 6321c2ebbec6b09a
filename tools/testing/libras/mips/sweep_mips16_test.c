// SPDX-License-Identifier: GPL-2.0
/* The rest of the program is ordinary code, so that any CPU can say whether it has MIPS16. */
#define SHAPE_ATTRIBUTE	__attribute__((mips16))
#define LACKS_THE_SHAPES (strstr(read_file("/proc/cpuinfo"), "mips16") ? NULL : "no MIPS16")

#include "sweep_inline_test.c"
