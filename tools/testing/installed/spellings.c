// SPDX-License-Identifier: GPL-2.0
/* Each function is one way to write an atomic operation, and must become one site. */
#include <stdatomic.h>
#include <stdint.h>

#define FOR_WIDTH(n, type)								\
	type n##_builtin(type p[]) { return __atomic_fetch_or(p, 1, __ATOMIC_RELAXED); }	\
	type n##_sync(type *p) { return __sync_sub_and_fetch(p, 1, p); }		\
	type n##_generic(_Atomic(type) (*p)) { return atomic_exchange(p, 1); }	 \
	type n##_increment(_Atomic(type) (*p)) { return (*p)++; }			\
	type n##_assign(_Atomic(type) (*p)) { return *p ^= 5; }				\
	type n##_multiply(_Atomic(type) (*p)) { return *p *= 3; }			\
	_Bool n##_compare(_Atomic(type) (*p), type *e) { return atomic_compare_exchange_weak(p, e, 1); }

FOR_WIDTH(byte, uint8_t)
FOR_WIDTH(half, uint16_t)
FOR_WIDTH(word, uint32_t)

_Bool flag(atomic_flag p[])
{
	return atomic_flag_test_and_set(p);
}

void omp_update(int *p)
{
#pragma omp atomic
	*p += 2;
}

void omp_float(float *p)
{
#pragma omp atomic
	*p *= 2;
}

int omp_capture(short *p)
{
	short old;

#pragma omp atomic capture
	old = (*p)++;
	return old;
}

/* The loop's label stands right before the site. */
void spin(int *p, int value)
{
	while (__atomic_exchange_n(p, value, __ATOMIC_RELAXED))
		;
}

/* Thumb and MIPS16 code cannot have two stores. */
#if !defined(__thumb__) && !defined(__mips16)
FOR_WIDTH(wide, uint64_t)

struct tagged {
	void *pointer;
	int tag;
};

_Bool wide_struct(struct tagged *p, struct tagged *expected, struct tagged *value)
{
	return __atomic_compare_exchange(p, expected, value, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
}

void wide_release(uint64_t *p)
{
	__sync_lock_release(p);
}
#endif
