// SPDX-License-Identifier: GPL-2.0
/* The builtins where only C++ can put them, and libstdc++'s own uses of them. */
#include <atomic>
#include <memory>

#include "check.h"

static int next_id = 7;
static int first_id = __sync_fetch_and_add(&next_id, 1);

template <typename A, typename B> struct has_a_comma {
	static int count;
	int id = ::__atomic_add_fetch(&next_id, 1, __ATOMIC_RELAXED);
};
template <typename A, typename B> int has_a_comma<A, B>::count;

static decltype(__atomic_load_n(&next_id, 0)) peek(int id = __atomic_load_n(&next_id, 0))
{
	return id;
}

static std::atomic<unsigned short> count;
static std::atomic<float> sum;
static const auto shared = std::make_shared<int>();

static bool add()
{
	float old = sum;

	count++;
	while (!sum.compare_exchange_weak(old, old < 1000 ? old + 1 : 1))
		;
	return true;
}

static bool adds_are_exact(uint32_t steps)
{
	return count == static_cast<unsigned short>(steps) && sum == (steps - 1) % 1000 + 1;
}

static bool copy()
{
	std::shared_ptr<int> copy = shared;

	return copy.use_count() > 1;
}

static bool copies_are_gone(uint32_t)
{
	return shared.use_count() == 1;
}

int main()
{
	const race adds = { "std_atomic", THREADS_AND_HANDLERS, nullptr, add, adds_are_exact, NARROW };
	const race copies = { "shared_ptr", THREADS, nullptr, copy, copies_are_gone, NARROW };

	check(first_id == 7 && has_a_comma<int, int>().id == 9 && peek() == 9, "outside_functions");
	check(__sync_add_and_fetch(&has_a_comma<int, int>::count, 2) == 2, "with_a_comma");
	check_control(THREADS_AND_HANDLERS);
	check_race(&adds);
	check_race(&copies);
	return checks_done();
}
