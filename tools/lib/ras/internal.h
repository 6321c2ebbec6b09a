/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * How libras is put together:
 *
 *   builtins.c           the names that GCC calls, as loops over the primitives
 *   arch/.../sequences.S the primitives: a sequence if the range is registered,
 *                        and otherwise a jump to the twin in slow.c
 *   slow.c               registers the range on first use, or falls back
 *   arch/.../fallback.c  what is atomic without the range
 *
 * Sequences run only on a uniprocessor kernel. There a fallback and a sequence
 * can meet on one word only across a context switch or a signal, and either of
 * these makes both start again. So the two may be mixed freely, and nobody has
 * to wait for the set-up.
 *
 * The C library calls these functions too, even before it has set up errno.
 * Hence the system calls are made directly.
 */
#ifndef RAS_INTERNAL_H
#define RAS_INTERNAL_H

#include <asm/unistd.h>
#include <stdbool.h>
#include <stdint.h>

#include "../../../include/uapi/linux/ras_fixup.h"
#include "arch.h"
#include "ras.h"

/* Export @function as @name, which C could not spell: it is a builtin. */
#define EXPORT_AS(function, name) \
	extern __typeof__(function) export##name __asm__(#name) \
		__attribute__((__alias__(#function)))

#define compiler_barrier() __asm__ __volatile__("" : : : "memory")

#pragma GCC visibility push(hidden)

/* Pads the arguments with zeros. Returns the result or a negated error. */
#define ras_syscall(name, ...) \
	ras_syscall_padded(__NR_##name, ##__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0)
#define ras_syscall_padded(number, a, b, c, d, e, f, ...) \
	arch_syscall(number, (long)(a), (long)(b), (long)(c), (long)(d), \
		     (long)(e), (long)(f))

/* setup.c */
extern volatile int ras_sequences_on;
unsigned int ras_kernel_features(void);

/* process.c */
struct ras_sigset {
	unsigned long bits[ARCH_SIGNALS / 32];
};

void ras_block_signals(struct ras_sigset *saved);
void ras_restore_signals(const struct ras_sigset *saved);
_Noreturn void ras_die(const char *why);

/* The primitives. Each has the effect of a full barrier. */
extern const struct ras_range ras_library_range;
uint32_t ras_fetch_add32(volatile uint32_t *word, uint32_t addend);
uint32_t ras_add_fetch32(volatile uint32_t *word, uint32_t addend);
uint32_t ras_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired);
uint64_t ras_cas64(volatile uint64_t *word, uint64_t expected, uint64_t desired);
uint64_t ras_load64(volatile uint64_t *word);

/* slow.c */
uint32_t ras_slow_fetch_add32(volatile uint32_t *word, uint32_t addend);
uint32_t ras_slow_add_fetch32(volatile uint32_t *word, uint32_t addend);
uint32_t ras_slow_increment32(volatile uint32_t *word);
uint32_t ras_slow_decrement32(volatile uint32_t *word);
uint32_t ras_slow_exchange32(volatile uint32_t *word, uint32_t value);
uint32_t ras_slow_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired);
uint32_t ras_slow_interlocked_cas32(volatile uint32_t *word, uint32_t desired,
				    uint32_t expected);
bool ras_slow_bool_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired);
bool ras_slow_c11_cas32(volatile uint32_t *word, uint32_t *expected, uint32_t desired);
uint64_t ras_slow_load64(volatile uint64_t *word);
void ras_slow_barrier(void);

/* arch/.../fallback.c */
uint32_t ras_fallback_cas32(volatile uint32_t *word, uint32_t expected, uint32_t desired);
void ras_fallback_barrier(void);

/* arch/arm/fallback.c, or else ucas64.c and locked64.c */
bool ras_cas64_is_lock_free(void);
uint64_t ras_slow_cas64(volatile uint64_t *word, uint64_t expected, uint64_t desired);
uint64_t ras_locked_cas64(volatile uint64_t *word, uint64_t expected, uint64_t desired);

#pragma GCC visibility pop

static inline void ras_barrier(void)
{
	compiler_barrier();
	if (!ras_sequences_on)
		ras_slow_barrier();
	compiler_barrier();
}

/* Take the page fault or the SIGSEGV that a store would, and change nothing. */
static inline void ras_fault_in(volatile uint64_t *word)
{
	ras_fetch_add32((volatile uint32_t *)word, 0);
	ras_fetch_add32((volatile uint32_t *)word + 1, 0);
}

#endif /* RAS_INTERNAL_H */
