/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The schemes of this architecture behind one interface, so that a test can be
 * written once for all of them.
 */
#ifndef RAS_SCHEMES_H
#define RAS_SCHEMES_H

#include "race.h"

/**
 * struct scheme - one way to get atomic operations
 * @name: its directory of counters
 * @feature: its PR_RAS_FEATURE_* bit
 * @set_up: optional; makes the operations atomic in this process
 * @claim: returns the old word, and stores the value only if that was 0
 * @add: for races
 */
struct scheme {
	const char *name;
	unsigned int feature;
	void (*set_up)(void);
	uint32_t (*claim)(uint32_t *word, uint32_t value);
	race_add_t *add;
};

/* gUSA or the kuser helpers as the compiler uses them, or /dev/tst. */
extern const struct scheme native_scheme;
/* Registered ranges, with a granule of 0 and of ALIGNED_GRANULE. */
extern const struct scheme single_scheme, aligned_scheme;
/* The code of single_scheme, in a site table. */
extern const struct scheme site_scheme;

#ifdef __mips__
#define ALIGNED_GRANULE 32
#else
#define ALIGNED_GRANULE 16
#endif

/* In <arch>/sequences.S. Each label with "_end" closes a range. */
bool single_add(struct race_word *word), aligned_add(struct race_word *word);
uint32_t single_claim(uint32_t *word, uint32_t value);
uint32_t aligned_claim(uint32_t *word, uint32_t value);
extern const char single_add_end[], single_claim_end[], aligned_end[];

/*
 * Probes, which count in *entries how often they start. The first time, they
 * go on to do one thing inside the range from their _start to their _end.
 */
void probe_syscall(uint32_t *entries, long number, const void *argument);
void probe_spin(uint32_t *entries, uint32_t spins);
void probe_load(uint32_t *entries, const void *address);
extern const char probe_syscall_start[], probe_syscall_end[], probe_spin_end[], probe_load_end[];

/* Adds one to *word in a sequence, and then at once loads from an address. */
void native_add_then_load(uint32_t *word, const void *address);
void single_add_then_load(uint32_t *word, const void *address);
extern const char single_add_then_load_end[];

/* A two-store site: stores @value in both words, and returns what was in the first. */
uint32_t fill_pair(uint32_t *first, uint32_t *second, uint32_t value);
extern const char fill_pair_start[], fill_pair_second[], fill_pair_end[];

void set_site(struct ras_site *site, uintptr_t start, uint32_t len);
void install(const void *start, const void *end, unsigned long granule);
/* Makes that code one sequence of @scheme, which is "range" or "site". */
void protect(const char *scheme, const void *start, const void *end);

static inline long add_fill_pair_site(void)
{
	struct ras_site site;

	set_site(&site, (uintptr_t)fill_pair_start,
		 (fill_pair_end - fill_pair_start) | RAS_SITE_TWO_STORES);
	return pr_ras(PR_RAS_ADD_SITES, (uintptr_t)&site, 1, 0);
}

#ifdef __mips__
typedef uint32_t tst_t(uint32_t *word, uint32_t value);
tst_t *map_tst(void);
#endif

/* Has a fixture's tests run once for each scheme that protect() knows. */
#define RANGE_AND_SITE_VARIANTS(fixture)					\
	FIXTURE_VARIANT(fixture) { const char *scheme; };			\
	FIXTURE_VARIANT_ADD(fixture, range) { "range" };			\
	FIXTURE_VARIANT_ADD(fixture, site) { "site" }

/* Declares a fixture whose tests run once for each scheme. */
#define SCHEME_FIXTURE(fixture)							\
	FIXTURE(fixture) {};							\
	FIXTURE_VARIANT(fixture) { const struct scheme *scheme; };		\
	FIXTURE_VARIANT_ADD(fixture, native) { &native_scheme };		\
	FIXTURE_VARIANT_ADD(fixture, single) { &single_scheme };		\
	FIXTURE_VARIANT_ADD(fixture, aligned) { &aligned_scheme };		\
	FIXTURE_VARIANT_ADD(fixture, site) { &site_scheme };			\
	FIXTURE_TEARDOWN(fixture) { }						\
	FIXTURE_SETUP(fixture)							\
	{									\
		if (!has_feature(variant->scheme->feature))			\
			SKIP(return, "no %s scheme", variant->scheme->name);	\
		if (variant->scheme->set_up)					\
			variant->scheme->set_up();				\
	}

#endif /* RAS_SCHEMES_H */
