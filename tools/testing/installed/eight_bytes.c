// SPDX-License-Identifier: GPL-2.0
/* Eight-byte objects in awkward places, and in processes that may do little. */
#include <linux/seccomp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

#ifdef __sh__
struct padded {
	uint32_t pad;
	atomic_ullong n;
};

_Static_assert(offsetof(struct padded, n) == 4, "SuperH's ABI gives such places unasked");
#endif

struct stack {
	void *top;
	uint32_t tag;
};

static uint64_t *wide;

static void place(int offset, bool shared)
{
	wide = map_pages(2, shared) + offset;
}

static void private_at_4(void)
{
	place(4, false);
}

static void private_across_pages(void)
{
	place(getpagesize() - 4, false);
}

static void shared_at_0(void)
{
	place(0, true);
}

static void shared_at_4(void)
{
	place(4, true);
}

static void shared_across_pages(void)
{
	place(getpagesize() - 4, true);
}

static void enter_chroot(void)
{
	private_at_4();
	mkdir("/tmp/empty", 0755);
	if (chroot("/tmp/empty") || chdir("/"))
		abort();
}

static void use_up_descriptors(void)
{
	private_at_4();
	if (setrlimit(RLIMIT_NOFILE, &(struct rlimit){}) || dup(STDOUT_FILENO) >= 0)
		abort();
}

static bool is_lock_free(void)
{
	return __atomic_is_lock_free(sizeof(*wide), wide);
}

static bool add(void)
{
	__atomic_fetch_add(wide, WIDE_STEP, __ATOMIC_SEQ_CST);
	return true;
}

static bool is_exact(uint32_t steps)
{
	return __atomic_load_n(wide, __ATOMIC_SEQ_CST) == steps * WIDE_STEP;
}

/* A lock keeps out no other process; there it is enough that nothing aborts. */
static bool is_exact_or_locked(uint32_t steps)
{
	return is_exact(steps) || (!on_our_kernel() && !is_lock_free());
}

static bool push(void)
{
	struct stack *stack = (struct stack *)wide, seen, next;

	__atomic_load(stack, &seen, __ATOMIC_RELAXED);
	next = (struct stack){ (void *)((uintptr_t)seen.top + 16), seen.tag + 1 };
	return __atomic_compare_exchange(stack, &seen, &next, false, __ATOMIC_SEQ_CST,
					 __ATOMIC_RELAXED);
}

static bool stack_is_exact(uint32_t steps)
{
	const struct stack *stack = (struct stack *)wide;

	return (uintptr_t)stack->top == steps * 16 && stack->tag == steps;
}

static const struct race races[] = {
	{ "shared", PROCESSES_AND_HANDLERS, shared_at_0, add, is_exact_or_locked, WIDE },
	{ "shared_at_4_modulo_8", PROCESSES_AND_HANDLERS, shared_at_4, add, is_exact_or_locked,
	  WIDE },
	{ "shared_across_pages", PROCESSES_AND_HANDLERS, shared_across_pages, add,
	  is_exact_or_locked, WIDE },
	{ "private_at_4_modulo_8", THREADS_AND_HANDLERS, private_at_4, add, is_exact, WIDE },
	{ "private_across_pages", THREADS_AND_HANDLERS, private_across_pages, add, is_exact, WIDE },
	{ "after_chroot", THREADS_AND_HANDLERS, enter_chroot, add, is_exact, WIDE },
	{ "with_no_descriptor_free", THREADS_AND_HANDLERS, use_up_descriptors, add, is_exact,
	  WIDE },
	{ "tagged_pointer_at_4_modulo_8", THREADS_AND_HANDLERS, private_at_4, push, stack_is_exact,
	  WIDE },
	{}
};

static bool each_operation_is_right(void)
{
	uint64_t expected = 3 * WIDE_STEP;

	__atomic_store_n(wide, WIDE_STEP, __ATOMIC_SEQ_CST);
	return add() && __atomic_exchange_n(wide, expected, __ATOMIC_SEQ_CST) == 2 * WIDE_STEP &&
	       __atomic_compare_exchange_n(wide, &expected, 4 * WIDE_STEP, false, __ATOMIC_SEQ_CST,
					   __ATOMIC_SEQ_CST) &&
	       __atomic_xor_fetch(wide, 0, __ATOMIC_SEQ_CST) == 4 * WIDE_STEP && is_exact(4);
}

static bool make_a_system_call(void)
{
	return syscall(SYS_getppid);
}

/* Returns the wait status of a child that may only read, write and exit. */
static int under_seccomp(bool (*function)(void))
{
	int status = -1;

	if (!fork()) {
		if (prctl(PR_SET_SECCOMP, SECCOMP_MODE_STRICT))
			abort();
		syscall(SYS_exit, !function());
	}
	wait(&status);
	return status;
}

/* This comes first, so that it would catch set-up that waits for the first call. */
static void check_seccomp(void)
{
	check(under_seccomp(make_a_system_call) == SIGKILL, "seccomp_kills_for_a_system_call");
	if (on_our_kernel()) {
		private_at_4();
		check(!under_seccomp(each_operation_is_right), "under_seccomp_at_4_modulo_8");
	}
	place(0, false);
	if (is_lock_free())
		check(!under_seccomp(each_operation_is_right), "under_seccomp");
}

static void check_lock_free(void)
{
#ifdef __arm__
	bool has_kuser = true;
#else
	bool has_kuser = false;
#endif

	shared_at_0();
	check(is_lock_free() == (on_our_kernel() || has_kuser), "is_lock_free_tells_the_truth");
	shared_at_4();
	if (on_our_kernel() || !has_kuser)
		check(is_lock_free() == on_our_kernel(), "is_lock_free_at_4_modulo_8");
}

int main(void)
{
	check_seccomp();
	check_lock_free();
	check_control(PROCESSES);
	check_control(THREADS_AND_HANDLERS);
	for (const struct race *race = races; race->name; race++)
		check_race(race);
	return checks_done();
}
