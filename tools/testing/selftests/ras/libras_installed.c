// SPDX-License-Identifier: GPL-2.0
/*
 * What a user would write, built by check-libras with nothing but pkg-config's
 * flags. Threads and a signal handler count at each size, on any kernel.
 */
#include <fenv.h>
#include <pthread.h>
#include <ras.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#define THREADS		3
#define TICKS		60
#define TICK_MICROSECONDS 2003

/* Adding this carries into the upper half nearly every time. */
#define WIDE_STEP	0xfffffff1ULL

static _Atomic uint8_t count8;
static _Atomic uint16_t count16;
static _Atomic uint32_t count32;
static _Alignas(8) _Atomic uint64_t count64;
/* On SuperH this member is 4 bytes in, where only a lock can serve it. */
static _Alignas(8) struct { char before; _Atomic uint64_t count; } member64;
static volatile uint32_t flagged_count, unprotected_count;
static atomic_flag flag = ATOMIC_FLAG_INIT;

static bool (*volatile step)(void);
static atomic_uint ticks, handler_steps;
static bool failed;

/* Each of these says whether it counted. */
static bool step8(void)
{
	count8++;
	return true;
}

static bool step16(void)
{
	count16++;
	return true;
}

static bool step32(void)
{
	count32++;
	return true;
}

static bool step64(void)
{
	count64 += WIDE_STEP;
	return true;
}

static bool step_member64(void)
{
	member64.count += WIDE_STEP;
	return true;
}

static bool step_under_flag(void)
{
	if (atomic_flag_test_and_set(&flag))
		return false;
	flagged_count++;
	atomic_flag_clear(&flag);
	return true;
}

static bool step_unprotected(void)
{
	uint32_t old = unprotected_count;

	/* A call in between gives every emulator a place to interrupt. */
	ras_features();
	unprotected_count = old + 1;
	return true;
}

static void tick(int signal)
{
	if (ticks++ < TICKS)
		handler_steps += step();
}

static void *worker(void *unused)
{
	uintptr_t steps = 0;
	sigset_t none;

	sigemptyset(&none);
	pthread_sigmask(SIG_SETMASK, &none, NULL);
	while (ticks < TICKS)
		steps += step();
	return (void *)steps;
}

/* Returns how often @function counted. */
static uint32_t race(bool (*function)(void))
{
	struct itimerval on = { { 0, TICK_MICROSECONDS }, { 0, TICK_MICROSECONDS } }, off = {};
	pthread_t threads[THREADS];
	uint32_t total = 0;
	void *steps;

	step = function;
	ticks = 0;
	handler_steps = 0;
	for (int i = 0; i < THREADS; i++) {
		if (pthread_create(&threads[i], NULL, worker, NULL))
			abort();
	}
	setitimer(ITIMER_REAL, &on, NULL);
	for (int i = 0; i < THREADS; i++) {
		pthread_join(threads[i], &steps);
		total += (uintptr_t)steps;
	}
	setitimer(ITIMER_REAL, &off, NULL);
	return total + handler_steps;
}

static void report(bool right, const char *what)
{
	printf("%s: %s\n", right ? "right" : "WRONG", what);
	failed |= !right;
}

static void check_races(void)
{
	struct sigaction action = { .sa_handler = tick };
	sigset_t alarm;
	uint32_t steps;

	/* Only the workers take the signal, so it lands among their atomics. */
	sigemptyset(&alarm);
	sigaddset(&alarm, SIGALRM);
	pthread_sigmask(SIG_BLOCK, &alarm, NULL);
	sigaction(SIGALRM, &action, NULL);

	steps = race(step_unprotected);
	report(unprotected_count < steps, "a plain counter loses updates");
	steps = race(step8);
	report(count8 == (uint8_t)steps, "1 byte is exact");
	steps = race(step16);
	report(count16 == (uint16_t)steps, "2 bytes are exact");
	steps = race(step32);
	report(count32 == steps, "4 bytes are exact");
	steps = race(step64);
	report(count64 == steps * WIDE_STEP, "8 bytes are exact");
	steps = race(step_member64);
	report(member64.count == steps * WIDE_STEP, "8 bytes in a struct are exact");
	steps = race(step_under_flag);
	report(flagged_count == steps, "atomic_flag excludes");
	atomic_flag_test_and_set(&flag);
	flagged_count = atomic_flag_test_and_set(&flag);
	report(flagged_count == 1, "a set atomic_flag gives exactly true");
}

static void check_shared_64(void)
{
	_Atomic uint64_t *word = mmap(NULL, sizeof(*word), PROT_READ | PROT_WRITE,
				      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	int status = -1;

	if (!fork()) {
		setrlimit(RLIMIT_CORE, &(struct rlimit){});
		*word += WIDE_STEP;
		_exit(0);
	}
	wait(&status);

	if (ras_features() & RAS_HAS_LOCK_FREE_64)
		report(!status && atomic_is_lock_free(word) && *word == WIDE_STEP,
		       "8 shared bytes work");
	else
		report(WIFSIGNALED(status) && !atomic_is_lock_free(word), "8 shared bytes abort");
}

static void check_float(void)
{
	static _Atomic float value = 3;

	value /= 2;
	report(value == 1.5f, "a float divides");
#if defined(__mips_hard_float) || defined(__ARM_FP) || defined(__SH_FPU_ANY__)
	feclearexcept(FE_ALL_EXCEPT);
	value /= 0.0f;
	report(fetestexcept(FE_ALL_EXCEPT) == FE_DIVBYZERO, "a float raises its exception");
#endif
}

int main(void)
{
	setvbuf(stdout, NULL, _IOLBF, 0);
	printf("using %s\n", ras_features() & RAS_HAS_SEQUENCES ? "sequences" : "the fallback");
	check_races();
	check_shared_64();
	check_float();
	return failed;
}
