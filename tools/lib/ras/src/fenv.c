// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * GCC ends a compound assignment to an atomic float by calling
 * __atomic_feraiseexcept(). feraiseexcept() would make every user link libm.
 */
#include <float.h>
#if __has_include("fenv.h")
#include <fenv.h>
#endif

#include "export.h"

#if defined(FE_INVALID) && \
	(defined(__mips_hard_float) || defined(__ARM_FP) || defined(__SH_FPU_ANY__))
static void divide(float dividend, float divisor)
{
	volatile float operand = dividend;

	/* With "/=", GCC 16 warns that the variable is unused. */
	operand = operand / divisor;
}

static void raise_exceptions(int exceptions)
{
	if (exceptions & FE_INVALID)
		divide(0, 0);
	if (exceptions & FE_DIVBYZERO)
		divide(1, 0);
	if (exceptions & FE_OVERFLOW)
		divide(FLT_MAX, FLT_MIN);
	if (exceptions & FE_UNDERFLOW)
		divide(FLT_MIN, FLT_MAX);
	if (exceptions & FE_INEXACT)
		divide(1, 3);
}
#else
/* Software floating point has no exception flags, and some C libraries cannot show any. */
static void raise_exceptions(int exceptions)
{
}
#endif
EXPORT_AS(raise_exceptions, __atomic_feraiseexcept);
