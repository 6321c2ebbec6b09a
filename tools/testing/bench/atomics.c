// SPDX-License-Identifier: GPL-2.0
/*
 * Atomic operations as an ordinary program has them. The same source is built
 * with and without libras. The arguments choose what to measure.
 */
#include <pthread.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "measure.h"

#define MIPS_ATOMIC_SET	2001
#define MAX_THREADS	200

static uint32_t word;
static _Alignas(8) uint64_t wide;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static bool stop;

#define USE(value) asm volatile("" : : "r" (value))

LOOP(fetch_add, USE(__sync_fetch_and_add(&word, 1)))
/* It always matches, and so always stores. */
LOOP(cas, USE(__sync_val_compare_and_swap(&word, 0, 0)))
LOOP(lock_and_unlock, pthread_mutex_lock(&mutex); pthread_mutex_unlock(&mutex))
LOOP(ucas_32, ucas(&word, 4, 0, 0, &(uint64_t){ 0 }))

#ifdef WITH_LIBRAS
#include "ras.h"

LOOP(fetch_add_64, USE(__sync_fetch_and_add(&wide, 1)))
#ifdef __mips__
LOOP(tst, word = 0; USE(ras_tst((int *)&word)))
#endif
#endif

#ifdef __mips__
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
	void *count;

	must(threads <= MAX_THREADS);
	pthread_attr_init(&small);
	pthread_attr_setstacksize(&small, 1 << 17);
	ONCE(stop) = false;
	pthread_mutex_lock(&mutex);
	for (int i = 0; i < threads; i++)
		must(!pthread_create(&thread[i], &small, contend, NULL));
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
	printf("%s %.2f\n", name, (double)elapsed / total);
}

static void *do_nothing(void *unused)
{
	return NULL;
}

int main(int argc, char **argv)
{
	static const struct { const char *name; void (*loop)(long); } loops[] = {
		{ "fetch-add", fetch_add },
		{ "cas", cas },
		{ "mutex", lock_and_unlock },
#ifdef WITH_LIBRAS
		{ "fetch-add-64", fetch_add_64 },
#ifdef __mips__
		{ "tst", tst },
#endif
#endif
#ifdef __mips__
		{ "sysmips", sysmips },
#endif
		{}
	};
	pthread_t thread;

	/* C libraries take short cuts until a second thread has existed. */
	must(!pthread_create(&thread, NULL, do_nothing, NULL) && !pthread_join(thread, NULL));
	for (char **name = argv + 1; *name; name++) {
		word = wide = 0;
		if (!strncmp(*name, "threads-", 8))
			report_contended(*name, atoi(*name + 8));
		if (!strncmp(*name, "ucas-", 5)) {
			must(write_file("/sys/module/ras_fixup/parameters/ucas_tier", *name + 5));
			report(*name, ucas_32);
			must(write_file("/sys/module/ras_fixup/parameters/ucas_tier", "auto"));
		}
		for (int i = 0; loops[i].name; i++) {
			if (!strcmp(*name, loops[i].name))
				report(*name, loops[i].loop);
		}
	}
	return 0;
}
