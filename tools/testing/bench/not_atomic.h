/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The builtins that musl's patch uses, as plain code. A musl that is built with this is
 * wrong, and shows what the right one would cost if atomic operations were free.
 */
#define PLAIN_UPDATE(p, value) ({		\
	volatile int *at_ = (p);		\
	int old_ = *at_;			\
						\
	*at_ = (value);				\
	old_;					\
})

#define __atomic_exchange_n(p, v, order)	PLAIN_UPDATE(p, v)
#define __sync_fetch_and_add(p, v)		PLAIN_UPDATE(p, old_ + (v))
#define __sync_fetch_and_and(p, v)		PLAIN_UPDATE(p, old_ & (v))
#define __sync_fetch_and_or(p, v)		PLAIN_UPDATE(p, old_ | (v))
#define __sync_synchronize()			((void)0)

#define __sync_val_compare_and_swap(p, expected, desired) ({	\
	volatile int *at_ = (p);				\
	int old_ = *at_;					\
								\
	if (old_ == (int)(expected))				\
		*at_ = (desired);				\
	old_;							\
})
