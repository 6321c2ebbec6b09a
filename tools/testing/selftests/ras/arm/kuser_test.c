// SPDX-License-Identifier: GPL-2.0
/*
 * What the kuser helpers promise beyond atomicity, and the 64-bit one.
 */
#include "kselftest_harness.h"
#include "race.h"

#define CARRY_STEP	0xffffffffULL

/* Also checks that the carry flag is set exactly when the result is 0. */
#define DEFINE_CALL(name, instruction_set)						\
static __attribute__((noinline, target(instruction_set)))				\
bool name(uintptr_t helper, uintptr_t old, uintptr_t new, void *word)			\
{											\
	register uintptr_t r0 asm("r0") = old;						\
	register uintptr_t r1 asm("r1") = new;						\
	register void *r2 asm("r2") = word;						\
	register uintptr_t r3 asm("r3") = helper;					\
											\
	asm volatile(".syntax unified\n"						\
		     "blx	r3\n"							\
		     "sbcs	r3, r3, r3"						\
		     : "+r" (r0), "+r" (r1), "+r" (r3) : "r" (r2)			\
		     : "ip", "lr", "cc", "memory");					\
	must(!r0 == !r3);								\
	return !r0;									\
}

DEFINE_CALL(call_from_arm, "arm")
DEFINE_CALL(call_from_thumb, "thumb")

/* The victim alone writes ->value, so none of its calls may fail. */
static bool owner_add(struct race_word *word)
{
	uint32_t old = ONCE(word->value);

	must(call_from_arm(KUSER_CMPXCHG, old, old + 1, word));
	return true;
}

static bool owner_add_from_thumb(struct race_word *word)
{
	uint32_t old = ONCE(word->value);

	must(call_from_thumb(KUSER_CMPXCHG, old, old + 1, word));
	return true;
}

static bool only_interrupt(struct race_word *word)
{
	must(!call_from_arm(KUSER_CMPXCHG, ~ONCE(word->value), 0, word));
	return false;
}

static bool wide_add(struct race_word *word)
{
	uint64_t old, new;

	do {
		old = ONCE(word->wide);
		new = old + CARRY_STEP;
	} while (!call_from_arm(KUSER_CMPXCHG64, (uintptr_t)&old, (uintptr_t)&new, word));
	return true;
}

static uint32_t wide_total(const struct race_word *word)
{
	must(word->wide % CARRY_STEP == 0);
	return word->wide / CARRY_STEP;
}

FIXTURE(kuser) {};
FIXTURE_VARIANT(kuser) { enum race_rivals rivals; };
FIXTURE_VARIANT_ADD(kuser, threads) { RIVAL_THREADS };
FIXTURE_VARIANT_ADD(kuser, signals) { RIVAL_SIGNALS };
FIXTURE_TEARDOWN(kuser) { }

FIXTURE_SETUP(kuser)
{
	REQUIRE_FEATURE(KUSER);
}

TEST_F(kuser, race_no_false_failure)
{
	struct race race = {
		.add = owner_add,
		.rival_add = only_interrupt,
		.rivals = variant->rivals,
		.scheme = "kuser",
	};

	EXPECT_TRUE(race_is_exact(&race));
	race.add = owner_add_from_thumb;
	EXPECT_TRUE(race_is_exact(&race));
}

TEST_F(kuser, race_carry_between_halves)
{
	EXPECT_TRUE(race_is_exact(&(struct race){
		.add = wide_add,
		.total = wide_total,
		.rivals = variant->rivals,
		.scheme = "kuser",
	}));
}

TEST_HARNESS_MAIN
