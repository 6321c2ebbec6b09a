/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The public names of the primitives. Each sequences.S includes this. */

.macro EXPORT primitive, names:vararg
	.irp name, \names
	.globl \name
	.type \name, STT_FUNC
	.set \name, \primitive
	.endr
.endm

	EXPORT ras_fetch_add32, __sync_fetch_and_add_4, __atomic_fetch_add_4
	EXPORT ras_add_fetch32, __sync_add_and_fetch_4, __atomic_add_fetch_4
	EXPORT ras_exchange32, __sync_lock_test_and_set_4, __atomic_exchange_4
	EXPORT ras_cas32, __sync_val_compare_and_swap_4

	EXPORT ras_increment32, InterlockedIncrement
	EXPORT ras_decrement32, InterlockedDecrement
	EXPORT ras_exchange32, InterlockedExchange
	EXPORT ras_fetch_add32, InterlockedExchangeAdd
	EXPORT ras_interlocked_cas32, InterlockedCompareExchange

	/* These names are not reserved, and ported programs often define them. */
	.weak InterlockedIncrement, InterlockedDecrement, InterlockedExchange
	.weak InterlockedExchangeAdd, InterlockedCompareExchange
