/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef RAS_LOCK_H
#define RAS_LOCK_H

#include <stdbool.h>
#include <stddef.h>

#pragma GCC visibility push(hidden)

/* Takes the page fault or the SIGSEGV that a store would, and changes nothing. */
void ras_fault_in(volatile void *object, size_t size);

/*
 * Any operation on up to eight bytes, under a lock. Copies the object to @found,
 * and then stores @desired, if there is one, unless the object differs from an
 * @expected. Returns whether it stored. @found must overlap neither.
 */
bool ras_locked_access(volatile void *object, size_t size, const void *expected,
		       const void *desired, void *found);

#pragma GCC visibility pop

#endif /* RAS_LOCK_H */
