/* SPDX-License-Identifier: GPL-2.0 */
/* What GCC's configure would have found out about o32 Linux. */
#ifndef RAS_TCONFIG_H
#define RAS_TCONFIG_H

#define USED_FOR_TARGET
#include "ansidecl.h"

#define HAVE_GAS_HIDDEN		1
#define HAVE_LD_EH_FRAME_HDR	1

#endif
