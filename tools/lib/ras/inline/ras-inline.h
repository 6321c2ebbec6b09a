/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The flags of ras-inline put this in front of every source file, so it may hold
 * nothing but macros. It gives each atomic builtin the form of that name in
 * ras-inline-forms.h.
 */
#if !defined(RAS_INLINE_H) && defined(__OPTIMIZE__) && defined(__STDC__) && \
	!defined(__ASSEMBLER__) && !defined(__mips16) && !defined(__mips_micromips)
#define RAS_INLINE_H

#include <ras-inline-forms.h>

/*
 * A macro sees too many arguments where a template or a compound literal has a
 * comma, and a __sync builtin may be given a list of variables. Such a call
 * stays the compiler's, which is atomic against ours.
 */
#define __ras_16th(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, chosen, ...) chosen
#define __ras_if(y6, y4, y3, y2, y1, n, ...) \
	__ras_16th(__VA_ARGS__, n, n, n, n, n, n, n, n, n, y6, n, y4, y3, y2, y1, n)
#define __ras_if_1(yes, no, ...) __ras_if(no, no, no, no, yes, no, __VA_ARGS__)
#define __ras_if_2(yes, no, ...) __ras_if(no, no, no, yes, no, no, __VA_ARGS__)
#define __ras_if_3(yes, no, ...) __ras_if(no, no, yes, no, no, no, __VA_ARGS__)
#define __ras_if_4(yes, no, ...) __ras_if(no, yes, no, no, no, no, __VA_ARGS__)
#define __ras_if_6(yes, no, ...) __ras_if(yes, no, no, no, no, no, __VA_ARGS__)

#define __ras_form(builtin, ...) __ras##builtin(__VA_ARGS__)
#define __ras_as_is(builtin, ...) builtin(__VA_ARGS__)
#define __ras_call(count, builtin, ...) \
	__ras_if_##count(__ras_form, __ras_as_is, __VA_ARGS__)(builtin, __VA_ARGS__)

#define __ras_by_twin(builtin, twin, ...) __ras_form(twin, __VA_ARGS__, __ATOMIC_SEQ_CST)
#define __ras_without_twin(builtin, twin, ...) builtin(__VA_ARGS__)
#define __ras_sync(builtin, twin, ...) \
	__ras_if_2(__ras_by_twin, __ras_without_twin, __VA_ARGS__)(builtin, twin, __VA_ARGS__)

#define __atomic_load_n(...) __ras_call(2, __atomic_load_n, __VA_ARGS__)
#define __atomic_store_n(...) __ras_call(3, __atomic_store_n, __VA_ARGS__)
#define __atomic_exchange_n(...) __ras_call(3, __atomic_exchange_n, __VA_ARGS__)
#define __atomic_compare_exchange_n(...) __ras_call(6, __atomic_compare_exchange_n, __VA_ARGS__)
#define __atomic_load(...) __ras_call(3, __atomic_load, __VA_ARGS__)
#define __atomic_store(...) __ras_call(3, __atomic_store, __VA_ARGS__)
#define __atomic_exchange(...) __ras_call(4, __atomic_exchange, __VA_ARGS__)
#define __atomic_compare_exchange(...) __ras_call(6, __atomic_compare_exchange, __VA_ARGS__)
#define __atomic_test_and_set(...) __ras_call(2, __atomic_test_and_set, __VA_ARGS__)
#define __atomic_clear(...) __ras_call(2, __atomic_clear, __VA_ARGS__)
#define __atomic_thread_fence(...) __ras_call(1, __atomic_thread_fence, __VA_ARGS__)

#define __atomic_fetch_add(...) __ras_call(3, __atomic_fetch_add, __VA_ARGS__)
#define __atomic_fetch_sub(...) __ras_call(3, __atomic_fetch_sub, __VA_ARGS__)
#define __atomic_fetch_and(...) __ras_call(3, __atomic_fetch_and, __VA_ARGS__)
#define __atomic_fetch_or(...) __ras_call(3, __atomic_fetch_or, __VA_ARGS__)
#define __atomic_fetch_xor(...) __ras_call(3, __atomic_fetch_xor, __VA_ARGS__)
#define __atomic_fetch_nand(...) __ras_call(3, __atomic_fetch_nand, __VA_ARGS__)
#define __atomic_add_fetch(...) __ras_call(3, __atomic_add_fetch, __VA_ARGS__)
#define __atomic_sub_fetch(...) __ras_call(3, __atomic_sub_fetch, __VA_ARGS__)
#define __atomic_and_fetch(...) __ras_call(3, __atomic_and_fetch, __VA_ARGS__)
#define __atomic_or_fetch(...) __ras_call(3, __atomic_or_fetch, __VA_ARGS__)
#define __atomic_xor_fetch(...) __ras_call(3, __atomic_xor_fetch, __VA_ARGS__)
#define __atomic_nand_fetch(...) __ras_call(3, __atomic_nand_fetch, __VA_ARGS__)

#define __sync_fetch_and_add(...) __ras_sync(__sync_fetch_and_add, __atomic_fetch_add, __VA_ARGS__)
#define __sync_fetch_and_sub(...) __ras_sync(__sync_fetch_and_sub, __atomic_fetch_sub, __VA_ARGS__)
#define __sync_fetch_and_and(...) __ras_sync(__sync_fetch_and_and, __atomic_fetch_and, __VA_ARGS__)
#define __sync_fetch_and_or(...) __ras_sync(__sync_fetch_and_or, __atomic_fetch_or, __VA_ARGS__)
#define __sync_fetch_and_xor(...) __ras_sync(__sync_fetch_and_xor, __atomic_fetch_xor, __VA_ARGS__)
#define __sync_fetch_and_nand(...) \
	__ras_sync(__sync_fetch_and_nand, __atomic_fetch_nand, __VA_ARGS__)
#define __sync_add_and_fetch(...) __ras_sync(__sync_add_and_fetch, __atomic_add_fetch, __VA_ARGS__)
#define __sync_sub_and_fetch(...) __ras_sync(__sync_sub_and_fetch, __atomic_sub_fetch, __VA_ARGS__)
#define __sync_and_and_fetch(...) __ras_sync(__sync_and_and_fetch, __atomic_and_fetch, __VA_ARGS__)
#define __sync_or_and_fetch(...) __ras_sync(__sync_or_and_fetch, __atomic_or_fetch, __VA_ARGS__)
#define __sync_xor_and_fetch(...) __ras_sync(__sync_xor_and_fetch, __atomic_xor_fetch, __VA_ARGS__)
#define __sync_nand_and_fetch(...) \
	__ras_sync(__sync_nand_and_fetch, __atomic_nand_fetch, __VA_ARGS__)
#define __sync_lock_test_and_set(...) \
	__ras_sync(__sync_lock_test_and_set, __atomic_exchange_n, __VA_ARGS__)
#define __sync_val_compare_and_swap(...) __ras_call(3, __sync_val_compare_and_swap, __VA_ARGS__)
#define __sync_bool_compare_and_swap(...) __ras_call(3, __sync_bool_compare_and_swap, __VA_ARGS__)
#define __sync_lock_release(...) __ras_call(1, __sync_lock_release, __VA_ARGS__)
#define __sync_synchronize(...) __ras_form(__atomic_thread_fence, __ATOMIC_SEQ_CST)

#endif /* RAS_INLINE_H */
