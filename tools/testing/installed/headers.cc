// SPDX-License-Identifier: GPL-2.0
// libras's headers are good C++, beside the standard library's.
#include <atomic>
#include <ras.h>

std::atomic<long long> wide;
std::atomic_flag flag;
long word;

int main()
{
	return ++wide + flag.test_and_set() + InterlockedIncrement(&word);
}
