// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The last resort for objects of up to eight bytes: address-hashed locks, held
 * with signals blocked. Like libatomic's, they cannot keep out another process.
 */
#include <linux/futex.h>
#include <string.h>

#include "lock.h"
#include "native.h"
#include "process.h"
#include "shared.h"

/* A lock holds its holder's process ID, or 0. Any other ID is left from a fork. */
#define CONTENDED (1U << 31)

static void lock(volatile uint32_t *word)
{
	uint32_t self = ras_syscall(getpid), taken = self, seen;

	for (;;) {
		seen = *word;
		if ((seen & ~CONTENDED) != self) {
			if (ras_fallback_try_cas32(word, seen, taken))
				return;
		} else if (ras_fallback_try_cas32(word, seen, self | CONTENDED)) {
			taken = self | CONTENDED;
			ras_syscall(futex, word, FUTEX_WAIT_PRIVATE, taken);
		}
	}
}

static void unlock(volatile uint32_t *word)
{
	uint32_t seen;

	do {
		seen = *word;
	} while (!ras_fallback_try_cas32(word, seen, 0));
	if (seen & CONTENDED)
		ras_syscall(futex, word, FUTEX_WAKE_PRIVATE, 1);
}

/* Every word of an object this small is in the page of its first or its last. */
static void touch(volatile void *object, size_t size, bool writes)
{
	uintptr_t ends[] = { (uintptr_t)object, (uintptr_t)object + size - 1 };
	bool one_page = ends[0] / 4096 == ends[1] / 4096;

	for (int i = 0; i < 2 - one_page; i++) {
		volatile uint32_t *word = (volatile uint32_t *)(ends[i] & ~3UL);
		uint32_t seen;

		do {
			seen = *word;
		} while (writes && !ras_fallback_try_cas32(word, seen, seen));
	}
}

void ras_fault_in(volatile void *object, size_t size)
{
	touch(object, size, true);
}

bool ras_locked_access(volatile void *object, size_t size, const void *expected,
		       const void *desired, void *found)
{
	volatile uint32_t *word = &ras_shared.small_locks[ras_lock_index(object)];
	struct ras_sigset signals;
	bool stores;

	/*
	 * A SIGSEGV handler must find neither the lock held nor signals blocked.
	 * But an emulated sc could undo another handler's store, so a write is
	 * tried there only once they are.
	 */
	touch(object, size, desired && !ARCH_EMULATES_LLSC);
	ras_block_signals(&signals);
	if (desired && ARCH_EMULATES_LLSC)
		touch(object, size, true);

	lock(word);
	memcpy(found, (void *)object, size);
	stores = desired && (!expected || !memcmp(found, expected, size));
	if (stores)
		memcpy((void *)object, desired, size);
	unlock(word);
	ras_restore_signals(&signals);
	return stores;
}
