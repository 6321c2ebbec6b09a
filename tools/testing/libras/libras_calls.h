/* SPDX-License-Identifier: GPL-2.0 */
/*
 * libras's entry points under names that GCC cannot expand inline:
 * lib__sync_fetch_and_add_4() calls __sync_fetch_and_add_4, whatever the flags.
 */
#ifndef LIBRAS_CALLS_H
#define LIBRAS_CALLS_H

#include <ras.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "harness.h"

#define SEQ_CST __ATOMIC_SEQ_CST

#define DECLARE(type, name, ...) type lib##name(__VA_ARGS__) __asm__(#name)

#define FOR_EACH_OPERATION(X, ...)					\
	X(add, __VA_ARGS__) X(sub, __VA_ARGS__) X(and, __VA_ARGS__)	\
	X(or, __VA_ARGS__) X(xor, __VA_ARGS__) X(nand, __VA_ARGS__)

/* Size, type, and the register that an operand comes in. */
#define FOR_EACH_SIZE(X)						\
	X(1, uint8_t, uint32_t) X(2, uint16_t, uint32_t)		\
	X(4, uint32_t, uint32_t) X(8, uint64_t, uint64_t)

#define DECLARE_OPERATION(op, n, type, reg)					\
	DECLARE(type, __sync_fetch_and_##op##_##n, volatile void *, reg);	\
	DECLARE(type, __sync_##op##_and_fetch_##n, volatile void *, reg);	\
	DECLARE(type, __atomic_fetch_##op##_##n, volatile void *, reg, int);	\
	DECLARE(type, __atomic_##op##_fetch_##n, volatile void *, reg, int);

#define DECLARE_SIZE(n, type, reg)							\
	FOR_EACH_OPERATION(DECLARE_OPERATION, n, type, reg)				\
	DECLARE(type, __sync_val_compare_and_swap_##n, volatile void *, reg, reg);	\
	DECLARE(bool, __sync_bool_compare_and_swap_##n, volatile void *, reg, reg);	\
	DECLARE(bool, __atomic_compare_exchange_##n, volatile void *, void *, reg, int, int); \
	DECLARE(type, __sync_lock_test_and_set_##n, volatile void *, reg);		\
	DECLARE(void, __sync_lock_release_##n, volatile void *);			\
	DECLARE(type, __atomic_exchange_##n, volatile void *, reg, int);		\
	DECLARE(type, __atomic_load_##n, const volatile void *, int);			\
	DECLARE(void, __atomic_store_##n, volatile void *, reg, int);

FOR_EACH_SIZE(DECLARE_SIZE)
DECLARE(bool, __atomic_test_and_set, volatile void *, int);
DECLARE(bool, __atomic_is_lock_free, size_t, const volatile void *);
DECLARE(void, __sync_synchronize, void);
DECLARE(void, __atomic_load, size_t, void *, void *, int);
DECLARE(void, __atomic_store, size_t, void *, void *, int);
DECLARE(void, __atomic_exchange, size_t, void *, void *, void *, int);
DECLARE(bool, __atomic_compare_exchange, size_t, void *, void *, void *, int, int);

/* All that an eight-byte object needs. */
typedef uint64_t __attribute__((aligned(4))) wide_t;

#define LIBRAS_SITES		((const struct ras_site *)ras_sites_start)
#define LIBRAS_SITE_COUNT	((const struct ras_site *)ras_sites_stop - LIBRAS_SITES)

static inline uintptr_t site_start(const struct ras_site *site)
{
	return (uintptr_t)site + site->offset;
}

static inline uintptr_t site_end(const struct ras_site *site)
{
	return site_start(site) + (site->len & ~RAS_SITE_TWO_STORES);
}

/* The first site in or after @function. */
static inline const struct ras_site *site_of(const void *function)
{
	const struct ras_site *site = LIBRAS_SITES;

	while (site_start(site) < (uintptr_t)function)
		site++;
	return site;
}

/*
 * Runs @function before libras can have been called. On ARM, glibc calls it
 * ahead of every constructor, and only a relocation's resolver comes sooner.
 */
#if defined(__arm__) && defined(__GLIBC__)
#define RUN_BEFORE_LIBRAS(function)						\
	static void (*resolve_early(void))(void)				\
	{									\
		function();							\
		return function;						\
	}									\
	static void early(void) __attribute__((__ifunc__("resolve_early")));	\
	void (*volatile early_reference)(void) = early
#else
#define RUN_BEFORE_LIBRAS(function)						\
	static void __attribute__((__constructor__(101))) early(void)		\
	{									\
		function();							\
	}
#endif

#endif /* LIBRAS_CALLS_H */
