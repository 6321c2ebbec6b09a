// SPDX-License-Identifier: GPL-2.0
/*
 * libras on an ARM kernel without the kuser helpers. Debian's C library needs
 * them, so this is init, and has its own of the functions that libras calls.
 * It is compiled for ARMv5, for which GCC makes a call of every atomic operation.
 */
#include <asm/unistd.h>
#include <elf.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>

#include "../../lib/ras/arch/arm/arch.h"

#define KUSER_VERSION	((volatile int32_t *)0xffff0ffc)
/* Adding this carries into the upper half nearly every time. */
#define WIDE_STEP	0xfffffff1ULL
#define MIN_STEPS	20000
#define MIN_OVERLAPS	200

static const Elf32_auxv_t *auxiliary;

static volatile struct {
	uint64_t wide;
	uint32_t before_odd;
	/* At four bytes from a multiple of eight, where ldrexd cannot reach. */
	uint32_t odd[2];
	uint32_t word, rival_steps;
	uint16_t half;
	uint8_t byte;
	bool stop;
} *shared;

unsigned long getauxval(unsigned long type)
{
	for (const Elf32_auxv_t *entry = auxiliary; entry->a_type != AT_NULL; entry++) {
		if (entry->a_type == type)
			return entry->a_un.a_val;
	}
	return 0;
}

/* The plain build, for ARMv7, makes its system calls by way of these two. */
int *__errno_location(void)
{
	static int error;

	return &error;
}

long syscall(long number, long a, long b, long c, long d, long e, long f)
{
	return arch_syscall(number, a, b, c, d, e, f);
}

void *memcpy(void *to, const void *from, size_t size)
{
	while (size--)
		((char *)to)[size] = ((const char *)from)[size];
	return to;
}

int memcmp(const void *left, const void *right, size_t size)
{
	for (const unsigned char *a = left, *b = right; size--; a++, b++) {
		if (*a != *b)
			return *a - *b;
	}
	return 0;
}

size_t strlen(const char *text)
{
	size_t length = 0;

	while (text[length])
		length++;
	return length;
}

static _Noreturn void leave(int status)
{
	for (;;)
		arch_syscall(__NR_exit, status, 0, 0, 0, 0, 0);
}

void abort(void)
{
	leave(2);
}

static void print(const char *text)
{
	arch_syscall(__NR_write, 1, (long)text, strlen(text), 0, 0, 0);
}

static long start_child(bool (*work)(void))
{
	long child = arch_syscall(__NR_fork, 0, 0, 0, 0, 0, 0);

	if (!child)
		leave(!work());
	return child;
}

static int status_of(long child)
{
	int status = -1;

	arch_syscall(__NR_wait4, child, (long)&status, 0, 0, 0, 0);
	return status;
}

static bool read_version(void)
{
	return *KUSER_VERSION;
}

static bool helpers_are_missing(void)
{
	return (status_of(start_child(read_version)) & 0x7f) == SIGSEGV;
}

static bool fence(void)
{
	__sync_synchronize();
	return true;
}

#define DEFINE_TEST(name, type, address, value)						\
static bool name(void)									\
{											\
	volatile type *object = (volatile type *)(address);				\
	type expected = 1;								\
											\
	__atomic_store_n(object, value, __ATOMIC_SEQ_CST);				\
	return __atomic_fetch_add(object, 1, __ATOMIC_SEQ_CST) == (value) &&		\
	       __sync_val_compare_and_swap(object, value, 0) == (value) + 1 &&		\
	       !__atomic_compare_exchange_n(object, &expected, 2, false,		\
					    __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) &&	\
	       __atomic_compare_exchange_n(object, &expected, 3, false,			\
					   __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) &&	\
	       __atomic_load_n(object, __ATOMIC_SEQ_CST) == 3;				\
}

DEFINE_TEST(one_byte, uint8_t, &shared->byte, 0x7f)
DEFINE_TEST(two_bytes, uint16_t, &shared->half, 0x7fff)
DEFINE_TEST(four_bytes, uint32_t, &shared->word, 0x7fffffffU)
DEFINE_TEST(eight_bytes, uint64_t, &shared->wide, 0x1ffffffffULL)
DEFINE_TEST(eight_bytes_under_a_lock, uint64_t, shared->odd, 0x1ffffffffULL)

static bool swap_compares_both_halves(void)
{
	shared->wide = 0;
	return !__atomic_compare_exchange_n(&shared->wide, &(uint64_t){ 1 }, 2, false,
					    __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) &&
	       !__atomic_compare_exchange_n(&shared->wide, &(uint64_t){ 1ULL << 32 }, 2, false,
					    __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) &&
	       !shared->wide;
}

static uint32_t step(void)
{
	__atomic_fetch_add(&shared->byte, 1, __ATOMIC_SEQ_CST);
	__atomic_fetch_add(&shared->wide, WIDE_STEP, __ATOMIC_SEQ_CST);
	return __atomic_fetch_add(&shared->word, 1, __ATOMIC_SEQ_CST);
}

static bool rival(void)
{
	for (; !shared->stop; shared->rival_steps++)
		step();
	return true;
}

static bool two_processes_count_exactly(void)
{
	uint32_t steps = 0, overlaps = 0, next = 0;
	long child;

	shared->byte = 0;
	shared->word = 0;
	shared->wide = 0;
	child = start_child(rival);
	for (; steps < MIN_STEPS || overlaps < MIN_OVERLAPS; steps++) {
		uint32_t found = step();

		overlaps += found != next;
		next = found + 1;
	}
	shared->stop = true;
	if (status_of(child))
		return false;
	steps += shared->rival_steps;
	return shared->byte == (uint8_t)steps && shared->word == steps &&
	       shared->wide == steps * WIDE_STEP;
}

/* Each in a process of its own, which a missing helper kills. */
#define CHECK(number, test) \
	print(status_of(start_child(test)) ? "not ok " #number " " #test "\n" : \
					     "ok " #number " " #test "\n")

static __attribute__((__used__)) void begin(const long *stack)
{
	/* Past argc, the arguments and the environment. */
	for (stack += stack[0] + 2; *stack++;)
		;
	auxiliary = (const void *)stack;
	shared = (void *)arch_syscall(__NR_mmap2, 0, sizeof(*shared), PROT_READ | PROT_WRITE,
				      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	CHECK(1, helpers_are_missing);
	CHECK(2, fence);
	CHECK(3, one_byte);
	CHECK(4, two_bytes);
	CHECK(5, four_bytes);
	CHECK(6, eight_bytes);
	CHECK(7, eight_bytes_under_a_lock);
	CHECK(8, swap_compares_both_halves);
	CHECK(9, two_processes_count_exactly);
	print("1..9\n");
	/* The kernel panics if init exits. */
	for (;;)
		arch_syscall(__NR_pause, 0, 0, 0, 0, 0, 0);
}

__asm__(".text; .globl _start; _start: mov r0, sp; b begin");
