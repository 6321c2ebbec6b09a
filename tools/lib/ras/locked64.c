// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Eight-byte compare-and-swap of last resort, where PR_RAS_UCAS is absent or the
 * word is not aligned for it: a lock, held with signals blocked. The lock cannot
 * keep out another process, so a word in shared memory is refused. Any address
 * can be mapped anew at any time, which is why every call has to look.
 */
#include <fcntl.h>
#include <linux/futex.h>

#include "internal.h"

/* A line of the maps file begins "start-end rwxp". */
struct maps_parser {
	enum { START, END, READ, WRITE, EXECUTE, SHARING, REST } field;
	uintptr_t bounds[2];
};

/* Returns the sharing letter, 'p' or 's', when @c is the one for @address. */
static char parse_maps(struct maps_parser *line, char c, uintptr_t address)
{
	if (c == '\n') {
		*line = (struct maps_parser){ .field = START };
	} else if (line->field <= END && c != '-' && c != ' ') {
		line->bounds[line->field] <<= 4;
		line->bounds[line->field] |= c <= '9' ? c - '0' : c - 'a' + 10;
	} else if (line->field == SHARING && line->bounds[START] <= address &&
		   address < line->bounds[END]) {
		return c;
	} else if (line->field != REST) {
		line->field++;
	}
	return 0;
}

static void require_private_memory(uintptr_t address)
{
	struct maps_parser line = { .field = START };
	char text[128], sharing = 0;
	long fd, len, i;

	fd = ras_syscall(open, "/proc/thread-self/maps", O_RDONLY | O_CLOEXEC);
	while (!sharing && (len = ras_syscall(read, fd, text, sizeof(text))) > 0) {
		for (i = 0; i < len && !sharing; i++)
			sharing = parse_maps(&line, text[i], address);
	}
	ras_syscall(close, fd);

	if (!sharing)
		ras_die("8-byte atomics need PR_RAS_UCAS and alignment, or else /proc");
	if (sharing != 'p')
		ras_die("8-byte atomics on shared memory need PR_RAS_UCAS and alignment");
}

/* The holder's process ID, or 0. Any other process's ID is left from a fork. */
static volatile uint32_t holder;

static void lock(void)
{
	uint32_t self = ras_syscall(getpid), seen;

	for (;;) {
		seen = holder;
		if (seen == self)
			ras_syscall(futex, &holder, FUTEX_WAIT_PRIVATE, self);
		else if (ras_cas32(&holder, seen, self) == seen)
			return;
	}
}

static void unlock(void)
{
	ras_barrier();
	holder = 0;
	ras_barrier();
	ras_syscall(futex, &holder, FUTEX_WAKE_PRIVATE, 1);
}

uint64_t ras_locked_cas64(volatile uint64_t *word, uint64_t expected, uint64_t desired)
{
	bool writes = desired != expected;
	struct ras_sigset signals;
	uint64_t found;

	/* A SIGSEGV handler must not find the lock held. */
	if (writes)
		ras_fault_in(word);
	else
		(void)*word;
	require_private_memory((uintptr_t)word);

	ras_block_signals(&signals);
	lock();
	found = *word;
	if (writes && found == expected)
		*word = desired;
	unlock();
	ras_restore_signals(&signals);
	return found;
}
