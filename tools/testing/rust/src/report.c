// SPDX-License-Identifier: GPL-2.0
/* Rust cannot call an inline function of C's. */
#include "measure.h"

double time_per_iteration(void (*loop)(long))
{
	return per_iteration(loop);
}
