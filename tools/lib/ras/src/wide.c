// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Eight bytes without sites: the CPU's own way if it has one, or else the
 * kernel's. An object that those cannot reach gets a lock.
 */
#include <errno.h>

#include "lock.h"
#include "native.h"
#include "process.h"
#include "setup.h"
#include "shared.h"
#include "wide.h"

#ifndef NATIVE_CAS64

/* Another thread's mprotect() can undo ras_fault_in(), but hardly this often. */
#define MAX_FAULTS 16

static bool has_cas64(uintptr_t address)
{
	unsigned int features = ras_kernel_features();

	/* Only a kernel for one CPU offers ranges, and it needs no gate. */
	return !(address % 8) && (features & PR_RAS_FEATURE_UCAS64) &&
	       ((features & PR_RAS_FEATURE_RANGES) || !ras_shared.avoids_gate);
}

static uint64_t cas64(volatile uint64_t *object, uint64_t expected, uint64_t desired)
{
	struct ras_ucas ucas = {
		.addr = (uintptr_t)object,
		.expected = expected,
		.desired = desired,
		.size = sizeof(*object),
	};
	unsigned int faults = 0;
	long err;

	ras_fallback_barrier();
	while ((err = ras_syscall(prctl, PR_RAS, PR_RAS_UCAS, &ucas))) {
		if (err == -EFAULT && faults++ < MAX_FAULTS)
			ras_fault_in(object, sizeof(*object));
		else if (err != -EINTR && err != -EAGAIN)
			ras_die("the kernel refused an 8-byte compare-and-swap");
	}
	ras_fallback_barrier();
	return ucas.actual;
}

static uint64_t load64(volatile uint64_t *object)
{
	return cas64(object, 0, 0);
}

#endif

bool ras_fallback_is_lock_free_8(uintptr_t address)
{
	return has_cas64(address);
}

static __attribute__((__noinline__))
uint64_t locked_cas(volatile uint64_t *object, uint64_t expected, uint64_t desired)
{
	uint64_t found;

	ras_locked_access(object, sizeof(found), &expected, &desired, &found);
	return found;
}

uint64_t ras_fallback_val_cas_8(volatile uint64_t *object, uint64_t expected, uint64_t desired)
{
	if (ras_fallback_is_lock_free_8((uintptr_t)object))
		return cas64(object, expected, desired);
	return locked_cas(object, expected, desired);
}

uint64_t ras_fallback_load_8(volatile uint64_t *object)
{
	uint64_t found;

	if (ras_fallback_is_lock_free_8((uintptr_t)object))
		return load64(object);
	ras_locked_access(object, sizeof(found), NULL, NULL, &found);
	return found;
}
