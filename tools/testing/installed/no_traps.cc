// SPDX-License-Identifier: GPL-2.0
/* For MIPS I: threads, exceptions, thread-local data and perhaps a plug-in, with no trap. */
#include <atomic>
#include <dlfcn.h>
#include <future>
#include <mutex>
#include <sstream>
#include <stdexcept>
#include <thread>
#include <vector>

#include "check.h"

static const int workers = 4, turns = 200;

static thread_local int own_turns;

static void fail(int turn)
{
	throw std::out_of_range((std::ostringstream() << turn).str());
}

#ifdef PLUGIN
extern "C" void plugin_fail(int turn)
{
	own_turns++;
	fail(turn);
}
#else
struct three_words {
	uint32_t words[3];
};

static std::recursive_mutex lock;
static std::atomic<uint64_t> wide;
static std::atomic<three_words> large;
static int caught;

static int work(void (*thrower)(int))
{
	for (int turn = 0; turn < turns; turn++, own_turns++) {
		try {
			std::lock_guard<std::recursive_mutex> guard(lock);

			thrower(turn);
		} catch (const std::logic_error &error) {
			std::lock_guard<std::recursive_mutex> guard(lock);

			caught += std::stoi(error.what()) == turn;
		}
		wide += WIDE_STEP;
		large = large.load();
		std::this_thread::yield();
	}
	return own_turns;
}

int main(int argc, char **argv)
{
	void (*thrower)(int) = fail;
	std::vector<std::future<int>> results;
	int total = 0;

	if (argc > 1)
		thrower = reinterpret_cast<void (*)(int)>(dlsym(dlopen(argv[1], RTLD_NOW), "plugin_fail"));
	for (int i = 0; i < workers; i++)
		results.push_back(std::async(std::launch::async, work, thrower));
	for (auto &result : results)
		total += result.get();

	check(total == workers * turns && !own_turns, "each_thread_has_its_own");
	check(caught == workers * turns, "exceptions_are_caught");
	check(wide == workers * turns * WIDE_STEP, "eight_bytes_are_exact");
	return checks_done();
}
#endif
