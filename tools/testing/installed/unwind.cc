// SPDX-License-Identifier: GPL-2.0
// From a SIGSEGV inside libras, a backtrace and an exception both reach the caller.
#include <algorithm>
#include <csignal>
#include <cstring>
#include <execinfo.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

// By these names the compiler cannot expand them inline.
extern "C" {
uint8_t add_1(void *, uint8_t, int) __asm__("__atomic_fetch_add_1");
uint32_t or_4(void *, uint32_t, int) __asm__("__atomic_fetch_or_4");
bool swap_4(void *, void *, uint32_t, int, int) __asm__("__atomic_compare_exchange_4");
uint64_t add_8(void *, uint64_t, int) __asm__("__atomic_fetch_add_8");
uint64_t load_8(void *, int) __asm__("__atomic_load_8");
void store_8(void *, uint64_t, int) __asm__("__atomic_store_8");
bool swap_8(void *, void *, uint64_t, int, int) __asm__("__atomic_compare_exchange_8");
void store_any(size_t, void *, void *, int) __asm__("__atomic_store");
}

struct fault {
	bool traced_to_caller;
};

static const int order = __ATOMIC_SEQ_CST;
static uint64_t zeros[2];
static volatile size_t large = 12;
static void *volatile return_address;

static void throw_fault(int)
{
	void *frames[32], **end = frames + backtrace(frames, 32);

	throw fault{ std::find(frames, end, return_address) != end };
}

static void __attribute__((noipa)) call(void (*operation)(void *), void *object)
{
	return_address = __builtin_return_address(0);
	operation(object);
	return_address = nullptr;
}

static bool unwinds(void (*operation)(void *), int protection)
{
	void *object = map_pages(1, false);

	mprotect(object, getpagesize(), protection);
	signal(SIGSEGV, throw_fault);
	try {
		call(operation, object);
	} catch (const fault &caught) {
		return caught.traced_to_caller;
	}
	return false;
}

static bool child_unwinds(void (*operation)(void *), int protection = PROT_READ)
{
	int status = -1;

	if (!fork()) {
		alarm(30);
		_exit(!unwinds(operation, protection));
	}
	wait(&status);
	return !status;
}

static void check_unwinds(const char *name, void (*operation)(void *), int protection = PROT_READ)
{
	check(child_unwinds(operation, protection), name);
}

int main()
{
	check_unwinds("unwinds_from_a_plain_store", [](void *p) { *(volatile int *)p = 1; });
	// A large object faults in memcpy(), which on ARM has no unwind table.
	if (child_unwinds([](void *p) { memcpy(p, zeros, large); }))
		check_unwinds("unwinds_from_large_store",
			      [](void *p) { store_any(large, p, zeros, order); });
#ifdef __arm__
	// There the fault is in the kernel's helper, which has no unwind table for anyone.
	if (!on_our_kernel())
		return checks_done();
#endif
	check_unwinds("unwinds_from_add_1", [](void *p) { add_1(p, 1, order); });
	check_unwinds("unwinds_from_or_4", [](void *p) { or_4(p, 1, order); });
	check_unwinds("unwinds_from_swap_4", [](void *p) { swap_4(p, zeros, 1, order, order); });
	check_unwinds("unwinds_from_add_8", [](void *p) { add_8(p, 1, order); });
	check_unwinds("unwinds_from_load_8", [](void *p) { load_8(p, order); }, PROT_NONE);
	check_unwinds("unwinds_from_store_8", [](void *p) { store_8(p, 1, order); });
	check_unwinds("unwinds_from_swap_8", [](void *p) { swap_8(p, zeros, 1, order, order); });
	return checks_done();
}
