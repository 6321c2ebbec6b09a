/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * libras: atomic operations as restartable sequences.
 * See docs/libras.rst.
 *
 * C11 and GCC atomics need nothing from this header, only the flags that
 * pkg-config gives. Every function is async-signal-safe and leaves errno alone.
 */
#ifndef RAS_H
#define RAS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Of the release that this header came with, such as "1.2.0". Installing fills it in. */
#define RAS_VERSION "@VERSION@"

/* The library's sequences are registered; without this it uses a fallback. */
#define RAS_HAS_SEQUENCES	(1U << 0)
/* Objects of eight bytes, if aligned to eight, take no lock and may be shared. */
#define RAS_HAS_LOCK_FREE_64	(1U << 1)

/* Returns the RAS_HAS_* bits that hold in this process. */
unsigned int ras_features(void);

/* These two return the new value. */
long InterlockedIncrement(volatile long *word);
long InterlockedDecrement(volatile long *word);

/* These three return the old value. */
long InterlockedExchange(volatile long *word, long value);
long InterlockedExchangeAdd(volatile long *word, long addend);
long InterlockedCompareExchange(volatile long *word, long desired, long expected);

/**
 * struct ras_range - what RAS_RANGE_BEGIN records in the section ras_ranges
 * @offset: from this record to the code; on ARM, bit 0 marks Thumb code
 * @len: of the code, in bytes
 * @granule: the distance between restart points, or 0 for a single sequence
 */
struct ras_range {
	int32_t offset;
	uint32_t len;
	uint32_t granule;
};

/* Lets C see a range that was defined with the macros in ras-asm.h. */
#define RAS_DECLARE_RANGE(name) \
	extern const struct ras_range name __attribute__((__visibility__("hidden")))

/*
 * These return 0 or a negated error number. The code in a range is atomic only
 * after ras_register() has returned 0. -EOPNOTSUPP means that this kernel
 * restarts no ranges.
 */
int ras_register(const struct ras_range *range);
int ras_unregister(const struct ras_range *range);

/* The linker defines these in each object that has a site. */
#pragma GCC visibility push(hidden)
extern const int32_t ras_sites_start[] __asm__("__start_ras_sites");
extern const int32_t ras_sites_stop[] __asm__("__stop_ras_sites");
#pragma GCC visibility pop

/* Registers each struct ras_site from @start up to @stop. */
int ras_register_table(const void *start, const void *stop);

/*
 * Registers every site of the executable or shared object that the call is in,
 * until that is unloaded. It may be called any number of times. Returns as
 * ras_register() does.
 */
#define ras_register_sites() ras_register_table(ras_sites_start, ras_sites_stop)

#ifdef __mips__
/*
 * Sets a lock word, which is 0 or 1, to 1 and returns what it was. Uses the
 * routine in /dev/tst, or else sysmips(MIPS_ATOMIC_SET).
 */
int ras_tst(volatile int *lock);

/* Returns 1 if ras_tst() uses /dev/tst, and 0 if it uses the system call. */
int ras_tst_is_mapped(void);
#endif

#ifdef __cplusplus
}
#endif

#endif /* RAS_H */
