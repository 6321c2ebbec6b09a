// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Objects of any size and alignment. One of up to eight bytes is updated through
 * the one or two words that hold it, if those are lock-free. A larger one takes
 * an address-hashed lock, as in libatomic.
 */
#include <linux/futex.h>
#include <string.h>

#include "export.h"
#include "lock.h"
#include "process.h"
#include "ras.h"
#include "sequences.h"
#include "setup.h"
#include "shared.h"
#include "wide.h"

static inline bool is_lock_free_8(uintptr_t address)
{
	if (ras_mode == RAS_MODE_SITES)
		return true;
	ras_set_up();
	return ras_mode == RAS_MODE_SITES || ras_fallback_is_lock_free_8(address);
}

static inline bool fits_lock_free_words(size_t size, uintptr_t address)
{
	size_t end = address % 4 + size;

	return end <= 4 || (end <= 8 && is_lock_free_8(address & ~3UL));
}

union words {
	unsigned char bytes[8];
	uint32_t one;
	uint64_t two;
};

#define always_inline	inline __attribute__((__always_inline__))
#define noinline	__attribute__((__noinline__))

/* For up to eight bytes, these two are cheaper than a call. */
static always_inline void copy_bytes(unsigned char *to, const unsigned char *from, size_t size)
{
#pragma GCC unroll 8
	for (size_t i = 0; i < 8 && i < size; i++)
		((volatile unsigned char *)to)[i] = from[i];
}

static always_inline bool same_bytes(const unsigned char *a, const unsigned char *b, size_t size)
{
#pragma GCC unroll 8
	for (size_t i = 0; i < 8 && i < size; i++) {
		if (a[i] != b[i])
			return false;
	}
	return true;
}

/* As ras_locked_access(), but @found is optional, and may be one of the others. */
static always_inline bool access_words(void *object, size_t size, bool one_word,
				       const void *expected, const void *desired, void *found)
{
	size_t offset = (uintptr_t)object % 4;
	void *words = (char *)object - offset;
	union words old, new;
	bool stores;

	/* A swap that must succeed anyway checks a guess. */
	if (one_word && desired && !expected)
		old.one = *(volatile uint32_t *)words;
	else if (one_word)
		old.one = ras_load_4(words, __ATOMIC_SEQ_CST);
	else
		old.two = ras_load_8(words, __ATOMIC_SEQ_CST);
	do {
		stores = desired && (!expected || same_bytes(old.bytes + offset, expected, size));
		if (!stores)
			break;
		if (one_word)
			new.one = old.one;
		else
			new.two = old.two;
		copy_bytes(new.bytes + offset, desired, size);
	} while (one_word ? !ras_c11_cas_4(words, &old.one, new.one) :
			    !ras_c11_cas_8(words, &old.two, new.two));
	if (found && !(expected && stores))
		copy_bytes(found, old.bytes + offset, size);
	return stores;
}

static noinline bool access_locked(void *object, size_t size, const void *expected,
				   const void *desired, void *found)
{
	unsigned char old[8];
	bool stores = ras_locked_access(object, size, expected, desired, old);

	if (found && !(expected && stores))
		memcpy(found, old, size);
	return stores;
}

/* Three bytes are the only size that libatomic fits into a word, and so does quickly. */
static always_inline bool access_small(void *object, size_t size, const void *expected,
				       const void *desired, void *found)
{
	size_t end = (uintptr_t)object % 4 + size;

	if (size == 3 && end <= 4)
		return access_words(object, 3, true, expected, desired, found);
	if (!fits_lock_free_words(size, (uintptr_t)object))
		return access_locked(object, size, expected, desired, found);
	return access_words(object, size, end <= 4, expected, desired, found);
}

enum { UNLOCKED, LOCKED, CONTENDED };

static noinline void wait_for_lock(volatile uint32_t *word)
{
	while (ras_exchange_4(word, CONTENDED) != UNLOCKED)
		ras_syscall(futex, word, FUTEX_WAIT_PRIVATE, CONTENDED);
}

static noinline void wake_a_waiter(volatile uint32_t *word)
{
	ras_syscall(futex, word, FUTEX_WAKE_PRIVATE, 1);
}

static inline volatile uint32_t *lock_large(void *object)
{
	volatile uint32_t *word = &ras_shared.large_locks[ras_lock_index(object)];

	if (ras_exchange_4(word, LOCKED) != UNLOCKED)
		wait_for_lock(word);
	return word;
}

static inline void unlock_large(volatile uint32_t *word)
{
	if (ras_exchange_4(word, UNLOCKED) == CONTENDED)
		wake_a_waiter(word);
}

/* An empty object counts as large, so that no word of it is touched. */
static inline bool is_small(size_t size)
{
	return size >= 1 && size <= 8;
}

/* Returns from the caller, by way of @X, if the object suits a sized function. */
#define TRY_WIDTH(X, n, type)							\
	do {									\
		type a, b __attribute__((__unused__));				\
										\
		if (size == (n) && !((uintptr_t)object % ((n) < 4 ? (n) : 4)))	\
			X(n);							\
	} while (0)

#define TRY_EACH_WIDTH(X)							\
	do {									\
		if (size & (size - 1))						\
			break;							\
		TRY_WIDTH(X, 8, uint64_t);					\
		TRY_WIDTH(X, 4, uint32_t);					\
		TRY_WIDTH(X, 2, uint16_t);					\
		TRY_WIDTH(X, 1, uint8_t);					\
	} while (0)

#define LOAD(n) ({								\
	a = ras_load_##n(object, order);					\
	memcpy(found, &a, n);							\
	return;									\
})

__attribute__((__nonnull__))
static void load(size_t size, void *object, void *found, int order)
{
	volatile uint32_t *lock;

	if (is_small(size)) {
		TRY_EACH_WIDTH(LOAD);
		access_small(object, size, NULL, NULL, found);
		return;
	}
	lock = lock_large(object);
	memcpy(found, object, size);
	unlock_large(lock);
}
EXPORT_AS(load, __atomic_load);

#define STORE(n) ({								\
	memcpy(&a, desired, n);							\
	ras_store_##n(object, a, order);					\
	return;									\
})

__attribute__((__nonnull__))
static void store(size_t size, void *object, void *desired, int order)
{
	volatile uint32_t *lock;

	if (is_small(size)) {
		TRY_EACH_WIDTH(STORE);
		access_small(object, size, NULL, desired, NULL);
		return;
	}
	lock = lock_large(object);
	memcpy(object, desired, size);
	unlock_large(lock);
}
EXPORT_AS(store, __atomic_store);

static noinline void swap_in_place(char *a, char *b, size_t size)
{
	char spare[256];

	for (size_t part; size; a += part, b += part, size -= part) {
		part = size < sizeof(spare) ? size : sizeof(spare);
		memcpy(spare, a, part);
		memcpy(a, b, part);
		memcpy(b, spare, part);
	}
}

#define EXCHANGE(n) ({								\
	memcpy(&a, desired, n);							\
	a = ras_exchange_##n(object, a);					\
	memcpy(found, &a, n);							\
	return;									\
})

__attribute__((__nonnull__))
static void exchange(size_t size, void *object, void *desired, void *found, int order)
{
	volatile uint32_t *lock;

	if (is_small(size)) {
		TRY_EACH_WIDTH(EXCHANGE);
		access_small(object, size, NULL, desired, found);
		return;
	}
	lock = lock_large(object);
	if (found == desired) {
		swap_in_place(object, found, size);
	} else {
		memcpy(found, object, size);
		memcpy(object, desired, size);
	}
	unlock_large(lock);
}
EXPORT_AS(exchange, __atomic_exchange);

#define COMPARE_EXCHANGE(n) ({							\
	memcpy(&a, expected, n);						\
	memcpy(&b, desired, n);							\
	stores = ras_c11_cas_##n(object, &a, b);				\
	if (!stores)								\
		memcpy(expected, &a, n);					\
	return stores;								\
})

__attribute__((__nonnull__))
static bool compare_exchange(size_t size, void *object, void *expected, void *desired,
			     int success_order, int failure_order)
{
	volatile uint32_t *lock;
	bool stores;

	if (is_small(size)) {
		TRY_EACH_WIDTH(COMPARE_EXCHANGE);
		return access_small(object, size, expected, desired, expected);
	}
	lock = lock_large(object);
	stores = !memcmp(object, expected, size);
	memcpy(stores ? object : expected, stores ? desired : object, size);
	unlock_large(lock);
	return stores;
}
EXPORT_AS(compare_exchange, __atomic_compare_exchange);

static bool is_lock_free(size_t size, const volatile void *object)
{
	uintptr_t address = (uintptr_t)object;

	/* NULL stands for any object of the type, and SuperH aligns those to 4. */
	if (!object && size == 8)
		address = _Alignof(uint64_t);
	/* GCC calls the sized functions for these, which need the alignment. */
	if ((size == 2 || size == 4) && (address & (size - 1)))
		return false;
	return size <= 8 && fits_lock_free_words(size, address);
}
EXPORT_AS(is_lock_free, __atomic_is_lock_free);

unsigned int ras_features(void)
{
	unsigned int features = is_lock_free_8(0) ? RAS_HAS_LOCK_FREE_64 : 0;

	return features | (ras_mode == RAS_MODE_SITES ? RAS_HAS_SEQUENCES : 0);
}

/* The call itself is all the barrier that a signal handler needs. */
static void signal_fence(int order)
{
}
void atomic_signal_fence(int order) __attribute__((__weak__, __alias__("signal_fence")));
