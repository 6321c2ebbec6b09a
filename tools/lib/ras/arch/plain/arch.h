/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * For a CPU that needs no sequences, or can have none: ARMv7 and later, and 64-bit MIPS.
 * There libras is a plain libatomic, which the C library never calls.
 */
#ifndef RAS_ARCH_H
#define RAS_ARCH_H

#include <errno.h>
#include <unistd.h>

#ifdef __mips__
#define ARCH_SIGNALS 128
#else
#define ARCH_SIGNALS 64
#endif

static inline long arch_syscall(long number, long a, long b, long c, long d, long e, long f)
{
	int saved = errno;
	long result = syscall(number, a, b, c, d, e, f);

	if (result == -1)
		result = -errno;
	errno = saved;
	return result;
}

#endif /* RAS_ARCH_H */
