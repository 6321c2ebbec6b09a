// SPDX-License-Identifier: GPL-2.0
/*
 * The ways to update a word that a program has, alone and among threads. The same
 * source is built with and without libras. The arguments choose what to measure.
 */
#include <string.h>
#include <sys/syscall.h>

#include "measure.h"

#define MIPS_ATOMIC_SET	2001
#define MAX_THREADS	200
#define UCAS_TIER	"/sys/module/ras_fixup/parameters/ucas_tier"

static uint32_t word;
static _Alignas(8) uint64_t wide;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t recursive;
static bool stop;

LOOP(fetch_add, USE(__sync_fetch_and_add(&word, 1)))
/* It always matches, and so always stores. */
LOOP(cas, USE(__sync_val_compare_and_swap(&word, 0, 0)))
LOOP(lock_and_unlock, pthread_mutex_lock(&mutex); pthread_mutex_unlock(&mutex))
LOOP(lock_recursive, pthread_mutex_lock(&recursive); pthread_mutex_unlock(&recursive))
LOOP(malloc_and_free, void *block = malloc(64); USE(block); free(block))
LOOP(ucas_32, must(!ucas(&word, 4, 0, 0, &(uint64_t){ 0 })))

#ifdef WITH_LIBRAS
#include "ras.h"

LOOP(fetch_add_64, USE(__atomic_fetch_add(&wide, 1, __ATOMIC_SEQ_CST)))
#ifdef __mips__
LOOP(tst, word = 0; USE(ras_tst((int *)&word)))
#endif
#else
/* What libatomic does. Debian's is not built for MIPS I. */
LOOP(fetch_add_64, pthread_mutex_lock(&mutex); USE(wide++); pthread_mutex_unlock(&mutex))
#endif

#ifdef __mips__
static inline void add_by_hand(uint32_t *p)
{
	uint32_t value;

	asm volatile(".set push\n.set mips2\n"
		     "1: ll %0, %1\naddiu %0, 1\nsc %0, %1\nbeqz %0, 1b\n"
		     ".set pop"
		     : "=&r" (value), "+R" (*p));
}

/* As C libraries do. The compiler would move its own builtin out of the loop. */
static inline void read_thread_pointer(void)
{
	asm volatile(".set push\n.set mips32r2\nrdhwr $3, $29\n.set pop" : : : "$3");
}

LOOP(ll_sc, add_by_hand(&word))
LOOP(thread_pointer, read_thread_pointer())
LOOP(sysmips, syscall(SYS_sysmips, MIPS_ATOMIC_SET, &word, 0))
#endif

static void *contend(void *unused)
{
	uintptr_t count = 0;

	pthread_mutex_lock(&mutex);
	pthread_mutex_unlock(&mutex);
	for (; !ONCE(stop); count++)
		__sync_fetch_and_add(&word, 1);
	return (void *)count;
}

/* Time for each addition, with the threads' loops and switches. */
static void report_contended(const char *name, int threads)
{
	pthread_t thread[MAX_THREADS];
	uint64_t start, elapsed;
	pthread_attr_t small;
	uint32_t total = 0;
	double unit;
	void *count;

	must(threads <= MAX_THREADS);
	pthread_attr_init(&small);
	pthread_attr_setstacksize(&small, 1 << 17);
	ONCE(stop) = false;
	pthread_mutex_lock(&mutex);
	for (int i = 0; i < threads; i++)
		must(!pthread_create(&thread[i], &small, contend, NULL));
	unit = median_time_unit();
	start = now_ns();
	pthread_mutex_unlock(&mutex);
	sleep(2);
	ONCE(stop) = true;
	elapsed = now_ns() - start;
	for (int i = 0; i < threads; i++) {
		must(!pthread_join(thread[i], &count));
		total += (uintptr_t)count;
	}
	must(total == word);
	unit = (unit + median_time_unit()) / 2;
	printf("%s %.3f\n", name, elapsed / unit / total);
}

static void report_loop(const char *name)
{
	static const struct { const char *name; void (*loop)(long); } loops[] = {
		{ "fetch-add", fetch_add },
		{ "cas", cas },
		{ "mutex", lock_and_unlock },
		{ "recursive-mutex", lock_recursive },
		{ "malloc", malloc_and_free },
		{ "fetch-add-64", fetch_add_64 },
		{ "ucas", ucas_32 },
#ifdef __mips__
		{ "ll-sc", ll_sc },
		{ "thread-pointer", thread_pointer },
		{ "sysmips", sysmips },
#ifdef WITH_LIBRAS
		{ "tst", tst },
#endif
#endif
		{}
	};
	int i = 0;

	while (loops[i].name && strcmp(name, loops[i].name))
		i++;
	must(loops[i].name);
	report(name, loops[i].loop);
}

int main(int argc, char **argv)
{
	pthread_mutexattr_t kind;

	pthread_mutexattr_init(&kind);
	pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE);
	pthread_mutex_init(&recursive, &kind);
	/* Or the allocator would give its memory back to the kernel each time. */
	USE(malloc(64));
	become_threaded();
	for (char **name = argv + 1; *name; name++) {
		word = 0;
		if (!strncmp(*name, "threads-", 8)) {
			report_contended(*name, atoi(*name + 8));
		} else if (!strncmp(*name, "ucas-", 5)) {
			must(write_file(UCAS_TIER, *name + 5));
			report(*name, ucas_32);
			must(write_file(UCAS_TIER, "auto"));
		} else {
			report_loop(*name);
		}
	}
	return 0;
}
