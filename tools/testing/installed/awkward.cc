// SPDX-License-Identifier: GPL-2.0
/* C++ that compiles without our flags, and so must with them. It exits with 0. */
#include <atomic>
#include <cstdint>

struct not_copyable {
	not_copyable() = default;
	not_copyable(const not_copyable &) = delete;
	operator int() const { return 2; }
};

static int count;

static constexpr int add(bool really)
{
	return really ? __atomic_add_fetch(&count, 1, __ATOMIC_RELAXED) : 7;
}

static_assert(add(false) == 7);

/* The lock is taken in one instruction set and released in the other. */
#if defined(__arm__)
#define COMPACT __attribute__((target("thumb")))
#elif defined(__mips__) && __mips >= 32
#define COMPACT __attribute__((mips16))
#else
#define COMPACT
#endif

static COMPACT __attribute__((noinline)) void release(uint64_t *lock)
{
	__sync_lock_release(lock);
}

int main()
{
	static std::atomic<float> sum;
	static std::atomic<double> wide_sum;
	static uint64_t lock, other_lock;
	not_copyable two;
	bool right = add(true) == 1 && __atomic_add_fetch(&count, two, __ATOMIC_SEQ_CST) == 3;

	sum += 1.5f;
	wide_sum.fetch_add(sum);
	right &= !__sync_lock_test_and_set(&lock, -1) && !__sync_lock_test_and_set(&other_lock, -1);
	__sync_lock_release(&lock);
	release(&other_lock);
	return !right || wide_sum != 1.5 || lock || other_lock;
}
