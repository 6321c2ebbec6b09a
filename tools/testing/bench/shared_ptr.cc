// SPDX-License-Identifier: GPL-2.0
/*
 * Copying and dropping a std::shared_ptr in a threaded program: with atomic counts,
 * and as the same template with plain ones. And an add, by std::atomic and plain.
 */
#include <atomic>
#include <memory>

#define _Noreturn [[noreturn]]
extern "C" {
#include "measure.h"
}

template <typename Pointer> static void copy_and_drop(const Pointer &original)
{
	Pointer copy = original;

	asm volatile("" : : "r" (copy.get()) : "memory");
}

static std::shared_ptr<int> atomic(new int);
static std::__shared_ptr<int, __gnu_cxx::_S_single> plain(new int);

LOOP(with_atomic_counts, copy_and_drop(atomic))
LOOP(with_plain_counts, copy_and_drop(plain))

static std::atomic<int> atomic_count;
static int plain_count;

LOOP(atomic_add, USE(atomic_count++))
LOOP(plain_add, USE(plain_count++))

int main()
{
	become_threaded();
	report("atomic", with_atomic_counts);
	report("plain", with_plain_counts);
	report("atomic_add", atomic_add);
	report("plain_add", plain_add);
}
