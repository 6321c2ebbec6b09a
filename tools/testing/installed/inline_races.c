// SPDX-License-Identifier: GPL-2.0
/* Inline sequences race among themselves, and against all else that can change their word. */
#include <linux/futex.h>
#include <stdatomic.h>
#include <stddef.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "check.h"
#include "ras.h"

/* In native_add.c. */
void add_natively(uint32_t *word);

#define COUNTER(name, type, statement)					\
	static bool step_##name(void)					\
	{								\
		type *p = &word->type##_value;				\
									\
		statement;						\
		return true;						\
	}								\
									\
	static bool name##_is_exact(uint32_t steps)			\
	{								\
		return word->type##_value == (type)steps;		\
	}

#define RACE(name, rivals) \
	check_race(&(struct race){ #name, rivals, map_word, step_##name, name##_is_exact, NARROW })

static struct {
	uint8_t uint8_t_value;
	uint16_t uint16_t_value;
	uint32_t uint32_t_value;
	uint64_t uint64_t_value;
} *word;

static void map_word(void)
{
	word = map_pages(1, true);
}

static void add_by_swapping(_Atomic uint16_t *p)
{
	uint16_t old = atomic_load(p);

	while (!atomic_compare_exchange_weak(p, &old, old + 1))
		;
}

static void __attribute__((cold, noipa)) rarely(void)
{
}

/* The inline add has most of the turns, so that many restarts are its own. */
static void add_mixed(uint32_t *p)
{
	static __thread unsigned int turn;
	uint32_t nobody = 0;

	switch (turn++ % 1024) {
	case 0:
		syscall(SYS_futex, &nobody, FUTEX_WAKE_OP, 0, 0, p,
			FUTEX_OP(FUTEX_OP_ADD, 1, FUTEX_OP_CMP_EQ, 0));
		break;
	case 1 ... 4:
		/* GCC may move this site into another section than the function's. */
		rarely();
		__atomic_fetch_add(p, 1, __ATOMIC_RELAXED);
		break;
	case 5 ... 8:
		add_natively(p);
		break;
	case 9 ... 128:
		InterlockedIncrement((long *)p);
		break;
	case 129 ... 256:
		++*(_Atomic uint32_t *)p;
		break;
	default:
		__atomic_fetch_add(p, 1, __ATOMIC_RELAXED);
	}
}

COUNTER(byte, uint8_t, __sync_fetch_and_add(p, 1))
COUNTER(swapped_half, uint16_t, add_by_swapping((_Atomic uint16_t *)p))
COUNTER(word, uint32_t, atomic_fetch_sub((_Atomic uint32_t *)p, -1))
COUNTER(mixed, uint32_t, add_mixed(p))

/* Each step carries into the upper half, and takes that back. */
static void add_wide(uint64_t *p)
{
	uint64_t old = __atomic_add_fetch(p, WIDE_STEP, __ATOMIC_RELAXED);

	while (!__atomic_compare_exchange_n(p, &old, old - WIDE_STEP + 1, true, __ATOMIC_SEQ_CST,
					    __ATOMIC_RELAXED))
		;
}

COUNTER(wide, uint64_t, add_wide(p))

#ifdef COLLECTS_GARBAGE
void is_nowhere(void);

/* The link fails if the site keeps this alive. */
void unused(int *p)
{
	__sync_fetch_and_add(p, 1);
	is_nowhere();
}
#endif

static void __attribute__((constructor(101))) race_early(void)
{
	check_race(&(struct race){ "word_in_the_first_constructor", THREADS_AND_HANDLERS, map_word,
				   step_word, word_is_exact, NARROW });
}

int main(void)
{
	check_control(THREADS_AND_HANDLERS);
	RACE(byte, THREADS_AND_HANDLERS);
	RACE(swapped_half, THREADS_AND_HANDLERS);
	RACE(word, PROCESSES_AND_HANDLERS);
	RACE(mixed, THREADS_AND_HANDLERS);
	RACE(wide, THREADS_AND_HANDLERS);
	return checks_done();
}
