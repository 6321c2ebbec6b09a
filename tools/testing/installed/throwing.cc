// SPDX-License-Identifier: GPL-2.0
/* With -fnon-call-exceptions, a fault in a site can be caught in its own function. */
#include <csignal>
#include <cstdint>

#include "check.h"

#define CATCHES(operation)					\
	check([](void *p) __attribute__((noipa)) {		\
		try {						\
			return (operation) == 3;			\
		} catch (int) {					\
			return true;				\
		}						\
	}(nullptr), "catches")

static void throw_fault(int)
{
	throw 0;
}

int main()
{
	const int order = __ATOMIC_SEQ_CST;
	struct sigaction action = {};
	static uint64_t expected;

	action.sa_handler = throw_fault;
	action.sa_flags = SA_NODEFER;
	sigaction(SIGSEGV, &action, nullptr);
	CATCHES(__atomic_load_n((int *)p, order));
	CATCHES(__atomic_fetch_add((short *)p, 1, order));
	CATCHES(__atomic_exchange_n((uint64_t *)p, 1, order));
	CATCHES(__atomic_compare_exchange_n((uint64_t *)p, &expected, 1, false, order, order) + expected);
	return checks_done();
}
