// SPDX-License-Identifier: GPL-2.0
/*
 * Races in the C library's own locks. Its arguments are a command that runs this
 * program on the ordinary library; that copy then contends for the same objects.
 */
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

#define SHARED_FILE	"/dev/shm/locks"
#define RIVAL_KIND	"RAS_RIVAL_KIND"
#define ONCES		(1 << 18)
/* Longer than a tick, or a thread would seldom be stopped while it has the mutex. */
#define STEPS_A_WAIT	2048
#define BLOCKS		8
/* Too large for glibc's cache in each thread, which takes no lock. */
#define BLOCK_BYTES	1100

static struct {
	pthread_mutex_t mutex;
	pthread_cond_t vacated;
	pthread_rwlock_t rwlock;
	sem_t semaphore;
	volatile uint32_t count, rival_steps;
	volatile bool occupied, spoilt, rival_stops;
} *shared;

static char **rival_command;
static unsigned int kind;

static void map_shared(int flags)
{
	int file = open(SHARED_FILE, O_RDWR | O_CREAT | flags, 0600);

	if (ftruncate(file, sizeof(*shared)))
		abort();
	shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
	close(file);
}

static void set_up(int sharing)
{
	pthread_rwlockattr_t rwlock;
	pthread_mutexattr_t mutex;
	pthread_condattr_t cond;

	map_shared(O_TRUNC);
	if (pthread_mutexattr_init(&mutex) || pthread_mutexattr_setpshared(&mutex, sharing) ||
	    pthread_condattr_init(&cond) || pthread_condattr_setpshared(&cond, sharing) ||
	    pthread_rwlockattr_init(&rwlock) || pthread_rwlockattr_setpshared(&rwlock, sharing) ||
	    pthread_mutex_init(&shared->mutex, &mutex) ||
	    pthread_cond_init(&shared->vacated, &cond) ||
	    pthread_rwlock_init(&shared->rwlock, &rwlock) ||
	    sem_init(&shared->semaphore, sharing == PTHREAD_PROCESS_SHARED, 1))
		abort();
}

static void set_up_private(void)
{
	set_up(PTHREAD_PROCESS_PRIVATE);
}

static void set_up_shared(void)
{
	set_up(PTHREAD_PROCESS_SHARED);
}

static void linger(void)
{
	for (volatile int turn = 0; turn < 4; turn++)
		;
}

/* It loses a count if two get in at once. */
static void count_slowly(void)
{
	uint32_t old = shared->count;

	linger();
	shared->count = old + 1;
}

static bool under_mutex(void)
{
	pthread_mutex_lock(&shared->mutex);
	count_slowly();
	pthread_mutex_unlock(&shared->mutex);
	return true;
}

/* Now and then it makes the others wait. Were that always, few ticks would land in user code. */
static bool under_condition(void)
{
	pthread_mutex_lock(&shared->mutex);
	while (shared->occupied)
		pthread_cond_wait(&shared->vacated, &shared->mutex);
	count_slowly();
	if (!(shared->count % STEPS_A_WAIT)) {
		shared->occupied = true;
		pthread_mutex_unlock(&shared->mutex);
		sched_yield();
		pthread_mutex_lock(&shared->mutex);
		if (!shared->occupied)
			shared->spoilt = true;
		shared->occupied = false;
	}
	pthread_cond_signal(&shared->vacated);
	pthread_mutex_unlock(&shared->mutex);
	return true;
}

static bool under_rwlock(void)
{
	uint32_t seen;

	pthread_rwlock_wrlock(&shared->rwlock);
	count_slowly();
	pthread_rwlock_unlock(&shared->rwlock);
	pthread_rwlock_rdlock(&shared->rwlock);
	seen = shared->count;
	linger();
	if (seen != shared->count)
		shared->spoilt = true;
	pthread_rwlock_unlock(&shared->rwlock);
	return true;
}

static bool under_semaphore(void)
{
	/* The harness's signals interrupt it. */
	if (sem_wait(&shared->semaphore))
		return false;
	count_slowly();
	sem_post(&shared->semaphore);
	return true;
}

static bool counted(uint32_t steps)
{
	return shared->count == steps && !shared->spoilt;
}

static const struct {
	const char *name;
	bool (*step)(void);
} kinds[] = {
	{ "mutex", under_mutex },
	{ "condition", under_condition },
	{ "rwlock", under_rwlock },
	{ "semaphore", under_semaphore },
};

static void start_rival(void)
{
	set_up_shared();
	if (!fork()) {
		setenv(RIVAL_KIND, (char[]){ '0' + kind, 0 }, 1);
		_exit(execv(rival_command[0], rival_command));
	}
	while (!shared->rival_steps)
		usleep(1000);
}

static int be_rival(void)
{
	map_shared(0);
	while (!shared->rival_stops)
		shared->rival_steps += kinds[kind].step();
	return 0;
}

static bool counted_with_rival(uint32_t steps)
{
	int status;

	shared->rival_stops = true;
	return wait(&status) > 0 && !status && counted(steps + shared->rival_steps);
}

/* All threads go for the first control that has not run yet. */
static pthread_once_t onces[ONCES];
static volatile uint8_t once_runs[ONCES];
static volatile uint32_t next_once;
static __thread uint32_t own_once;

static void run_once(void)
{
	once_runs[own_once]++;
	next_once = own_once + 1;
}

static bool call_once_next(void)
{
	own_once = next_once;
	return own_once < ONCES && !pthread_once(&onces[own_once], run_once);
}

static bool each_ran_once(uint32_t steps)
{
	for (uint32_t i = 0; i < next_once; i++) {
		if (once_runs[i] != 1)
			return false;
	}
	return true;
}

static void share_one_heap(void)
{
	set_up_private();
#ifdef M_ARENA_MAX
	mallopt(M_ARENA_MAX, 1);
#endif
}

/* Each block names the place that points to it, which a second owner would overwrite. */
static bool replace_a_block(void)
{
	static __thread void *volatile *blocks[BLOCKS];
	static __thread unsigned int turn;
	void *volatile **place = &blocks[turn++ % BLOCKS];

	if (*place && **place != place)
		shared->spoilt = true;
	free((void *)*place);
	*place = malloc(BLOCK_BYTES);
	**place = place;
	return true;
}

static bool is_unspoilt(uint32_t steps)
{
	return !shared->spoilt;
}

static void race_in(const char *where, enum rivals rivals, void (*prepare)(void),
		    bool (*is_exact)(uint32_t))
{
	for (kind = 0; kind < sizeof(kinds) / sizeof(*kinds); kind++) {
		char name[64];

		snprintf(name, sizeof(name), "%s_%s", kinds[kind].name, where);
		check_race(&(struct race){ name, rivals, prepare, kinds[kind].step, is_exact,
					   NARROW });
	}
}

int main(int argc, char **argv)
{
	if (getenv(RIVAL_KIND)) {
		kind = atoi(getenv(RIVAL_KIND));
		return be_rival();
	}
	rival_command = argv + 1;
	check_control(THREADS);
	check_control(PROCESSES);
	race_in("in_threads", THREADS, set_up_private, counted);
	race_in("in_processes", PROCESSES, set_up_shared, counted);
	race_in("with_the_ordinary_library", THREADS, start_rival, counted_with_rival);
	check_race(&(struct race){ "once", THREADS, NULL, call_once_next, each_ran_once, NARROW });
	check_race(&(struct race){ "malloc", THREADS, share_one_heap, replace_a_block, is_unspoilt,
				   NARROW, .more_rounds = 200 });
	return checks_done();
}
