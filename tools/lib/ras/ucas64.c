// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Eight-byte compare-and-swap for SuperH and MIPS. A sequence commits with one
 * store, and neither SH-3 nor MIPS I has one of that width, so the kernel does it.
 */
#include <errno.h>

#include "internal.h"

/* Another thread's mprotect() can undo ras_fault_in(), but hardly this often. */
#define MAX_FAULTS 16

bool ras_cas64_is_lock_free(void)
{
	return ras_kernel_features() & PR_RAS_FEATURE_UCAS64;
}

uint64_t ras_cas64(volatile uint64_t *word, uint64_t expected, uint64_t desired)
{
	struct ras_ucas ucas = {
		.addr = (uintptr_t)word,
		.expected = expected,
		.desired = desired,
		.size = sizeof(*word),
	};
	unsigned int faults = 0;
	long err;

	/* SuperH's ABI aligns a uint64_t to only 4 bytes; the kernel wants 8. */
	if (!ras_cas64_is_lock_free() || ucas.addr % sizeof(*word))
		return ras_locked_cas64(word, expected, desired);

	ras_barrier();
	while ((err = ras_syscall(prctl, PR_RAS, PR_RAS_UCAS, &ucas))) {
		if (err == -EFAULT && faults++ < MAX_FAULTS)
			ras_fault_in(word);
		else if (err != -EINTR && err != -EAGAIN)
			ras_die("the kernel refused an 8-byte compare-and-swap");
	}
	ras_barrier();
	return ucas.actual;
}
