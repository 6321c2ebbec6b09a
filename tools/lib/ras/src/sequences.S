/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Every function of 1, 2, 4 and 8 bytes, and its public names. The code comes
 * from arch/<arch>/patterns.inc, which makes a function of each sequence.
 *
 * A function first looks at ras_mode. If the sites are registered it runs its
 * sequence. If they cannot be, it jumps to its twin in fallback.c. If nobody has
 * tried yet, it calls ras_set_up() and starts again.
 *
 * With one CPU nothing needs a barrier, so the sequences ignore the memory order
 * that follows their other arguments, and serve both families of builtins.
 */
#include "setup.h"

#include "patterns.inc"

/* Defines ras_<name> by the pattern @shape. */
.macro FUNCTION name, shape, arguments:vararg
	.globl ras_\name
	.hidden ras_\name
	.type ras_\name, %function
	ENTER ras_\name, ras_fallback_\name
	\shape ras_\name, \arguments
	LEAVE ras_\name, ras_fallback_\name
.endm

.macro ALIAS binding, name, aliases:vararg
	.irp alias, \aliases
	\binding \alias
	.type \alias, %function
	.set \alias, ras_\name
	.endr
.endm

/* libgcc has some of these names too, and programs may define the others. */
.macro EXPORT_WEAK name, aliases:vararg
	ALIAS .weak, \name, \aliases
.endm

/* libatomic's names, unless compiler.c has them. */
.macro EXPORT width, binding, name, aliases:vararg
#ifdef RAS_INLINE_IS_BEST
	.ifeq \width - 8
	ALIAS \binding, \name, \aliases
	.endif
#else
	ALIAS \binding, \name, \aliases
#endif
.endm

.macro BUILTIN name, n, atomic, sync, shape, arguments:vararg
	FUNCTION \name\()_\n, \shape, \arguments
	.ifnc \atomic, none
	EXPORT \n, .globl, \name\()_\n, __atomic_\atomic\()_\n
	.endif
	.ifnc \sync, none
	EXPORT_WEAK \name\()_\n, __sync_\sync\()_\n
	.endif
.endm

.macro OPERATION op, n, kind
	BUILTIN fetch_\op, \n, fetch_\op, fetch_and_\op, UPDATE_\kind, \n, \op, old
	BUILTIN \op\()_fetch, \n, \op\()_fetch, \op\()_and_fetch, UPDATE_\kind, \n, \op, new
.endm

.macro WIDTH n, kind
	.irp op, add, sub, and, or, xor, nand
	OPERATION \op, \n, \kind
	.endr
	BUILTIN exchange, \n, exchange, lock_test_and_set, EXCHANGE_\kind, \n
	BUILTIN val_cas, \n, none, val_compare_and_swap, VAL_CAS_\kind, \n
	BUILTIN bool_cas, \n, none, bool_compare_and_swap, BOOL_CAS_\kind, \n
	BUILTIN c11_cas, \n, none, none, C11_CAS_\kind, \n
	BUILTIN load, \n, load, none, LOAD_\kind, \n
	BUILTIN store, \n, store, none, STORE_\kind, \n
	BUILTIN clear, \n, none, lock_release, CLEAR_\kind, \n
.endm

	.text
	WIDTH 1, NARROW
	WIDTH 2, NARROW
	WIDTH 4, NARROW
	WIDTH 8, WIDE

	.irp n, 1, 2, 4
	EXPORT \n, .globl, c11_cas_\n, __atomic_compare_exchange_\n
	.endr
#ifdef HAS_ONE_PAGE_C11_CAS
	.type ras_one_page_c11_cas, %function
	ONE_PAGE_C11_CAS ras_one_page_c11_cas, ras_c11_cas_8
	EXPORT 8, .globl, one_page_c11_cas, __atomic_compare_exchange_8
#else
	EXPORT 8, .globl, c11_cas_8, __atomic_compare_exchange_8
#endif

	FUNCTION test_and_set, TEST_AND_SET
	EXPORT_WEAK test_and_set, __atomic_test_and_set
	.irp n, 1, 2, 4, 8
	EXPORT 1, .globl, test_and_set, __atomic_test_and_set_\n
	.endr
	EXPORT 1, .weak, test_and_set, atomic_flag_test_and_set, atomic_flag_test_and_set_explicit
	EXPORT 1, .weak, clear_1, atomic_flag_clear, atomic_flag_clear_explicit

	FUNCTION increment, STEP, 1
	FUNCTION decrement, STEP, -1
	FUNCTION interlocked_cas, INTERLOCKED_CAS
	EXPORT_WEAK increment, InterlockedIncrement
	EXPORT_WEAK decrement, InterlockedDecrement
	EXPORT_WEAK exchange_4, InterlockedExchange
	EXPORT_WEAK fetch_add_4, InterlockedExchangeAdd
	EXPORT_WEAK interlocked_cas, InterlockedCompareExchange

#ifdef DIRECT_FENCE
	.globl ras_fence
	.hidden ras_fence
	DIRECT_FENCE ras_fence
#else
	FUNCTION fence, FENCE
#endif
	EXPORT_WEAK fence, __sync_synchronize
	EXPORT 1, .weak, fence, atomic_thread_fence

	FIRST_CALL ras_set_up

	.section .note.GNU-stack, "", %progbits
