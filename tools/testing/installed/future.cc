// SPDX-License-Identifier: GPL-2.0
// libstdc++ lays these types out by the lock-free macros, and the system's was built without us.
#include <chrono>
#include <future>
#include <memory>
#include <thread>
#include <unistd.h>

#include "check.h"

static std::shared_ptr<int> shared = std::make_shared<int>();

static bool copy_pointer()
{
	std::shared_ptr<int> copy = shared;

	return copy.use_count() > 1;
}

static bool has_one_owner(uint32_t)
{
	return shared.use_count() == 1;
}

static int set_later_by_another_thread()
{
	std::promise<int> promise;
	std::future<int> future = promise.get_future();
	std::thread setter([&promise] {
		std::this_thread::sleep_for(std::chrono::milliseconds(20));
		promise.set_value_at_thread_exit(42);
	});
	int value = future.get();

	setter.join();
	return value;
}

int main()
{
	race owners = { "shared_ptr_counts_owners", THREADS, nullptr, copy_pointer, has_one_owner,
			NARROW };

	// The wrong layout waits for ever.
	alarm(30);
	check(set_later_by_another_thread() == 42, "future_gets_the_value");
	check(std::async(std::launch::async, [] { return 7; }).get() == 7, "async_gets_the_value");
	check_control(THREADS);
	check_race(&owners);
	return checks_done();
}
