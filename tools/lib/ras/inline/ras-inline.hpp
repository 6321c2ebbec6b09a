/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The forms of ras-inline-forms.h as functions. Unlike a statement expression, a
 * call may stand anywhere in C++: in an initialiser, a decltype or a default argument.
 */
#ifndef RAS_INLINE_HPP
#define RAS_INLINE_HPP

extern "C++" {

template <typename _Tp> struct __ras_plain { typedef _Tp __type; };
template <typename _Tp> struct __ras_plain<const _Tp> : __ras_plain<_Tp> {};
template <typename _Tp> struct __ras_plain<volatile _Tp> : __ras_plain<_Tp> {};
template <typename _Tp> struct __ras_plain<const volatile _Tp> : __ras_plain<_Tp> {};

#define __ras_result typename __ras_plain<_Tp>::__type
#define __ras_function(result, builtin, parameters, ...)				\
	inline __attribute__((__always_inline__, __artificial__, __no_instrument_function__)) \
	result __ras_cxx##builtin parameters { return __ras##builtin(__VA_ARGS__); }

#define __ras_with_operand(result, builtin)						\
	template <typename _Tp, typename _Up>						\
	__ras_function(result, builtin, (_Tp *__p, _Up __v, int __m), __p, __v, __m)
#define __ras_both(op)									\
	__ras_with_operand(__ras_result, __atomic_fetch##op)				\
	__ras_with_operand(__ras_result, __atomic##op##_fetch)

#define __ras_comparison(builtin)							\
	template <typename _Tp, typename _Ep, typename _Up>				\
	__ras_function(bool, builtin, (_Tp *__p, _Ep __e, _Up __v, bool __w, int __m, int __f), \
		       __p, __e, __v, __w, __m, __f)
#define __ras_sync_comparison(result, builtin)						\
	template <typename _Tp, typename _Ep, typename _Up>				\
	__ras_function(result, builtin, (_Tp *__p, _Ep __e, _Up __v), __p, __e, __v)

__ras_both(_add)
__ras_both(_sub)
__ras_both(_and)
__ras_both(_or)
__ras_both(_xor)
__ras_both(_nand)
__ras_with_operand(__ras_result, __atomic_exchange_n)
__ras_with_operand(void, __atomic_store_n)
__ras_with_operand(void, __atomic_load)
__ras_with_operand(void, __atomic_store)
__ras_comparison(__atomic_compare_exchange_n)
__ras_comparison(__atomic_compare_exchange)
__ras_sync_comparison(__ras_result, __sync_val_compare_and_swap)
__ras_sync_comparison(bool, __sync_bool_compare_and_swap)

template <typename _Tp>
__ras_function(__ras_result, __atomic_load_n, (_Tp *__p, int __m), __p, __m)
template <typename _Tp, typename _Up, typename _Rp>
__ras_function(void, __atomic_exchange, (_Tp *__p, _Up __v, _Rp __r, int __m), __p, __v, __r, __m)
template <typename _Tp>
__ras_function(void, __sync_lock_release, (_Tp *__p), __p)
__ras_function(bool, __atomic_test_and_set, (volatile void *__p, int __m), __p, __m)
__ras_function(void, __atomic_clear, (volatile void *__p, int __m), __p, __m)
__ras_function(void, __atomic_thread_fence, (int __m), __m)

inline bool __ras_never() { return false; }

}

#undef __ras_form
#define __ras_form(builtin, ...) __ras_cxx##builtin(__VA_ARGS__)

#endif /* RAS_INLINE_HPP */
