/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Every header of libstdc++ starts with this one, and so there is room for declarations. */
#include_next <bits/c++config.h>

#ifdef RAS_INLINE_H
#include <ras-inline.hpp>
#endif
