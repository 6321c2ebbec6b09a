/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* getauxval(), which some configurations of uClibc-ng lack. It then finds nothing. */
#ifndef RAS_AUXV_H
#define RAS_AUXV_H

#if __has_include("sys/auxv.h")
#include <sys/auxv.h>
#define HAS_GETAUXVAL 1
#else
#define getauxval(type) 0
#define HAS_GETAUXVAL 0
#endif

#endif /* RAS_AUXV_H */
