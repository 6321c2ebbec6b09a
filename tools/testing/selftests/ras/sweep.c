// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "bare_syscall.h"
#include "decode.h"
#include "kselftest.h"
#include "sweep.h"

#define MAX_INSTRUCTIONS	512
#define MAX_PAGE		65536
#define EVENTS_PER_BATCH	12
#define MAX_BATCHES		1000
#define TRACEPOINT		"events/ras_fixup/ras_event/"

/* What the word starts as, and what the rival makes it: hit, miss, and neither. */
static const uint64_t values[][2] = {
	{ 0, 0x9192939495969798 },
	{ 0x1122334455667788, 0 },
	{ 0x7fffffffffffffff, 0x0a0b0c0d0e0f0102 },
};

typedef uint64_t __attribute__((aligned(4))) word_t;

struct outcome {
	uint64_t result;
	uint64_t word;
};

/* On pages of its own, as the fault sweep protects those of other variables. */
static struct {
	char *pages;
	word_t *word;
	uint64_t rival_value, rival_saw;
	bool armed, rival_came, misplaced_frame, wants_signal_stack;
	unsigned int events;
	void *protected_page;
	size_t page_size;
} __attribute__((aligned(MAX_PAGE))) state;

static sem_t batch_started;
static int trace_pipe;

static long least_delay_ns = 30000;

static long short_delay_ns(void)
{
	return least_delay_ns + rand() % (2 * least_delay_ns);
}

/* The C library's mprotect() may itself need the page. */
static void protect(int protection)
{
	bare_syscall(SYS_mprotect, (long)state.protected_page, state.page_size, protection);
}

static void rival(void)
{
	ONCE(state.events)++;
	if (!ONCE(state.armed))
		return;
	state.rival_saw = ONCE(*state.word);
	ONCE(*state.word) = ONCE(state.rival_value);
	ONCE(state.armed) = false;
	ONCE(state.rival_came) = true;
}

static void signal_rival(int signal, siginfo_t *info, void *context)
{
	uintptr_t below_sp = context_sp(context) - (uintptr_t)context;

	if (signal == SIGSEGV)
		protect(PROT_READ | PROT_WRITE);
	if (state.wants_signal_stack ? !on_signal_stack(context) : below_sp > MAX_PAGE)
		state.misplaced_frame = true;
	rival();
}

static void *thread_rival(void *unused)
{
	int priority = 1;

	must(!syscall(SYS_sched_setscheduler, 0, SCHED_FIFO, &priority));
	while (!sem_wait(&batch_started)) {
		for (int i = 0; i < EVENTS_PER_BATCH; i++) {
			nanosleep(&(struct timespec){ .tv_nsec = short_delay_ns() }, NULL);
			rival();
		}
	}
	return NULL;
}

const char *sweep_set_up(enum sweep_event event)
{
	pthread_t thread;

	if (!has_feature(PR_RAS_FEATURE_RANGES))
		return "no RANGES";
	if (geteuid() || !enter_tracefs() || access(TRACEPOINT, F_OK))
		return "needs root, tracing and CONFIG_RAS_FIXUP_DEBUG";
	if (event != SWEEP_FAULT && !has_fine_timers())
		return "no fine timers";

	state.page_size = page_size();
	state.pages = map_pages(2, PROT_READ | PROT_WRITE, MAP_PRIVATE);
	use_signal_stack();
	trace_pipe = open("trace_pipe", O_RDONLY | O_NONBLOCK);
	must(trace_pipe >= 0 && !sem_init(&batch_started, 0, 0));
	if (event == SWEEP_PREEMPTION)
		must(!pthread_create(&thread, NULL, thread_rival, NULL));
	return NULL;
}

static unsigned int place_of(const struct sweep *sweep, uintptr_t address)
{
	return (address - sweep->start) / sizeof(instruction_t);
}

/* Marks the PCs at which the kernel has seen @event since the last call. */
static void collect(const struct sweep *sweep, const char *event, bool *hit)
{
	static char text[4096];
	char prefix[32];
	ssize_t length;

	snprintf(prefix, sizeof(prefix), "event=%s pc=", event);
	while ((length = read(trace_pipe, text, sizeof(text) - 1)) > 0) {
		text[length] = '\0';
		for (char *next = text; (next = strstr(next, prefix));) {
			uintptr_t pc = strtoul(next + strlen(prefix), &next, 16);

			if (pc >= sweep->start && pc < sweep->end)
				hit[place_of(sweep, pc)] = true;
		}
	}
}

/*
 * Marks where @event can find the code that is reached from @entry. An exception
 * in a delay slot has the PC of its branch. A second load or store through one
 * register is to the word's other half, and can be the first to fault only if
 * that has a page of its own.
 */
static void walk(const struct sweep *sweep, uintptr_t entry, enum sweep_event event,
		 bool *exist)
{
	uint32_t loaded = 0, stored = 0;
	bool reached[MAX_INSTRUCTIONS] = {};

	reached[place_of(sweep, entry)] = true;
	for (uintptr_t pc = entry, next; pc < sweep->end; pc = next) {
		struct instruction here = decode(pc), access = here;

		next = pc + sizeof(instruction_t);
		if (!reached[place_of(sweep, pc)])
			continue;
		if (here.has_delay_slot) {
			access = decode(next);
			next += sizeof(instruction_t);
		}
		if (sweep->word_only && access.base != WORD_REGISTER)
			access.loads = false;
		if (event != SWEEP_FAULT ||
		    (access.loads && !(loaded & 1U << access.base)) ||
		    (access.stores && !(stored & 1U << access.base)))
			exist[place_of(sweep, pc)] = true;
		if (!sweep->across_pages) {
			loaded |= access.loads << access.base;
			stored |= access.stores << access.base;
		}
		if (!here.ends_path)
			reached[place_of(sweep, next)] = true;
		if (here.target > pc && here.target < sweep->end)
			reached[place_of(sweep, here.target)] = true;
	}
}

static bool covers(const bool *hit, const bool *exist)
{
	for (int i = 0; i < MAX_INSTRUCTIONS; i++) {
		if (exist[i] && !hit[i])
			return false;
	}
	return true;
}

static bool same(struct outcome a, struct outcome b)
{
	return a.result == b.result && a.word == b.word;
}

/* A stray interrupt may upset a faulty sequence, but hardly three times alike. */
static struct outcome undisturbed(const struct sweep_operation *operation, uint64_t value)
{
	struct outcome last = {}, now;

	for (int alike = 0; alike < 3; last = now) {
		ONCE(*state.word) = value;
		now.result = operation->call(state.word);
		now.word = ONCE(*state.word);
		alike = same(now, last) ? alike + 1 : 1;
	}
	return last;
}

struct trial {
	const struct sweep_operation *operation;
	const uint64_t *values;
	struct outcome first, second;	/* what it gives before the rival, and after */
};

static struct trial plan(const struct sweep_operation *operation, unsigned int number)
{
	const uint64_t *pair = values[number % ARRAY_SIZE(values)];

	state.rival_value = pair[1];
	return (struct trial){ operation, pair, undisturbed(operation, pair[0]),
			       undisturbed(operation, pair[1]) };
}

/* Runs the operation once, after protecting @page if there is one. */
static bool goes_right(const struct trial *trial, const void *page, int protection)
{
	uint64_t (*call)(void *word) = trial->operation->call;
	struct outcome got;

	ONCE(*state.word) = trial->values[0];
	ONCE(state.rival_came) = false;
	if (page) {
		state.protected_page = page_of(page);
		protect(protection);
	}
	ONCE(state.armed) = true;
	got.result = call(state.word);
	ONCE(state.armed) = false;
	if (page)
		protect(PROT_READ | PROT_WRITE);
	got.word = ONCE(*state.word);

	if (!ONCE(state.rival_came))
		return same(got, trial->first);
	if (ONCE(state.rival_saw) == trial->values[0] && same(got, trial->second))
		return true;
	return ONCE(state.rival_saw) == trial->first.word &&
	       same(got, (struct outcome){ trial->first.result, trial->values[1] });
}

static void expect_signal(int signal, bool on_its_stack)
{
	state.wants_signal_stack = on_its_stack;
	on_signal(signal, signal_rival, on_its_stack ? SA_ONSTACK : 0);
}

static unsigned int land_faults(const struct sweep *sweep,
				const struct sweep_operation *operation, bool *hit)
{
	unsigned int wrong = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(values); i++) {
		struct trial trial = plan(operation, i);

		expect_signal(SIGSEGV, i % 2);
		wrong += !goes_right(&trial, state.word, PROT_NONE);
		wrong += !goes_right(&trial, state.word, PROT_READ);
		if (sweep->across_pages) {
			wrong += !goes_right(&trial, state.pages + state.page_size, PROT_NONE);
			wrong += !goes_right(&trial, state.pages + state.page_size, PROT_READ);
		}
		for (size_t j = 0; j < ARRAY_SIZE(sweep->other_data) && sweep->other_data[j]; j++)
			wrong += !goes_right(&trial, sweep->other_data[j], PROT_NONE);
	}
	collect(sweep, "fault", hit);
	return wrong;
}

/* Under -icount, a loop of one length can stay in step with the timer for ever. */
static void jitter(void)
{
	static uint32_t phase;

	phase = phase * 1664525 + 1013904223;
	if (phase >> 31)
		asm volatile("nop; nop");
	if (phase >> 30 & 1)
		asm volatile("nop; nop; nop");
}

/* Lets timers fall where they may, until they have fallen everywhere. */
static unsigned int land_timers(const struct sweep *sweep, const struct sweep_operation *operation,
				enum sweep_event event, const bool *exist, bool *hit)
{
	unsigned int wrong = 0;

	for (unsigned int batch = 0; batch < MAX_BATCHES; batch++) {
		struct trial trial = plan(operation, batch);
		unsigned int trials = 0;

		/* What was seen while no rival was armed does not count. */
		collect(sweep, "none", hit);
		expect_signal(SIGALRM, batch % 2);
		ONCE(state.events) = 0;
		if (event == SWEEP_PREEMPTION)
			must(!sem_post(&batch_started));
		for (unsigned int seen; (seen = ONCE(state.events)) < EVENTS_PER_BATCH;) {
			if (event == SWEEP_SIGNAL)
				ualarm(short_delay_ns() / 1000, 0);
			while (ONCE(state.events) == seen) {
				jitter();
				trials++;
				wrong += !goes_right(&trial, NULL, 0);
			}
		}
		/* With lockdep, the kernel alone uses up the shortest delays. */
		if (trials < EVENTS_PER_BATCH && least_delay_ns < 2000000)
			least_delay_ns *= 2;
		collect(sweep, event == SWEEP_SIGNAL ? "signal" : "resched", hit);
		if (batch + 1 >= ARRAY_SIZE(values) && covers(hit, exist))
			break;
	}
	return wrong;
}

static void score_places(const char *name, const bool *hit,
			 const bool *exist, struct sweep_score *score)
{
	for (unsigned int i = 0; i < MAX_INSTRUCTIONS; i++) {
		score->exist += exist[i];
		score->hit += exist[i] && hit[i];
		if (exist[i] && !hit[i])
			ksft_print_msg("%s: never hit at +%zu\n", name, i * sizeof(instruction_t));
	}
}

static unsigned int sweep_operation(const struct sweep *sweep,
				    const struct sweep_operation *operation,
				    enum sweep_event event, bool *hit)
{
	unsigned int step = sweep->granule ?: sweep->end - sweep->start;
	bool faulted[MAX_INSTRUCTIONS] = {}, exist[MAX_INSTRUCTIONS] = {};
	unsigned int wrong = land_faults(sweep, operation, faulted);

	for (unsigned int i = 0; i < MAX_INSTRUCTIONS; i++) {
		/* The faults show which of the sequences this operation uses. */
		if (faulted[i])
			walk(sweep, sweep->start + i * sizeof(instruction_t) / step * step,
			     event, exist);
		if (event == SWEEP_FAULT)
			hit[i] |= faulted[i];
	}
	if (event != SWEEP_FAULT)
		wrong = land_timers(sweep, operation, event, exist, hit);

	wrong += state.misplaced_frame;
	state.misplaced_frame = false;
	if (wrong)
		ksft_print_msg("%s: %u wrong results\n", operation->name, wrong);
	return wrong;
}

static bool is_padding(uintptr_t start, unsigned int length)
{
	while (length && !((const char *)start)[length - 1])
		length--;
	return !length;
}

void sweep_run(const struct sweep *sweep, enum sweep_event event, struct sweep_score *score)
{
	unsigned int step = sweep->granule ?: sweep->end - sweep->start;
	bool exist[MAX_INSTRUCTIONS] = {}, hit[MAX_INSTRUCTIONS] = {};
	char filter[64];

	must(place_of(sweep, sweep->end) < MAX_INSTRUCTIONS - 2);
	state.word = (word_t *)(state.pages + (sweep->across_pages ? state.page_size - 4 : 0));
	snprintf(filter, sizeof(filter), "pc >= %zu && pc < %zu", sweep->start, sweep->end);
	must(write_file(TRACEPOINT "filter", filter) && write_file(TRACEPOINT "enable", "1"));

	for (uintptr_t entry = sweep->start; entry < sweep->end; entry += step) {
		if (!is_padding(entry, step))
			walk(sweep, entry, event, exist);
	}
	for (unsigned int i = 0; i < sweep->count; i++)
		score->wrong += sweep_operation(sweep, &sweep->operations[i], event, hit);
	score_places(sweep->granule ? "range" : sweep->operations->name, hit, exist, score);
	fflush(stdout);
}

bool sweep_report(const struct sweep_score *score)
{
	ksft_print_msg("%u of %u boundaries hit, %u wrong results\n", score->hit, score->exist,
		       score->wrong);
	fflush(stdout);
	return score->exist && score->hit == score->exist && !score->wrong;
}
