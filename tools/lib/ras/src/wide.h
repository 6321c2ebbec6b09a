/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef RAS_WIDE_H
#define RAS_WIDE_H

#include <stdbool.h>
#include <stdint.h>

#pragma GCC visibility push(hidden)
/* Whether these two do without a lock at @address. */
bool ras_fallback_is_lock_free_8(uintptr_t address);
uint64_t ras_fallback_val_cas_8(volatile uint64_t *object, uint64_t expected, uint64_t desired);
uint64_t ras_fallback_load_8(volatile uint64_t *object);
#pragma GCC visibility pop

#endif /* RAS_WIDE_H */
