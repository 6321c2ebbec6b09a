// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Threads sell tickets with the sequence in take_ticket.S, and none twice. */
#include <pthread.h>
#include <ras.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define THREADS	4
#define TICKETS	4000000

unsigned int take_ticket(volatile unsigned int *left);

/* For kernels that would not restart the sequence. */
static unsigned int take_ticket_by_cas(volatile unsigned int *left)
{
	unsigned int seen;

	do {
		seen = *left;
	} while (seen && !__sync_bool_compare_and_swap(left, seen, seen - 1));
	return seen;
}

static unsigned int (*take)(volatile unsigned int *left) = take_ticket;
static unsigned int tickets_left = TICKETS;

static void *sell(void *unused)
{
	uintptr_t sold = 0;

	while (take(&tickets_left))
		sold++;
	return (void *)sold;
}

int main(void)
{
	int err = ras_register_sites();
	pthread_t threads[THREADS];
	unsigned long total = 0;
	void *sold;

	if (err) {
		printf("no sequence (%s), so compare-and-swap\n", strerror(-err));
		take = take_ticket_by_cas;
	}

	for (int i = 0; i < THREADS; i++) {
		if (pthread_create(&threads[i], NULL, sell, NULL)) {
			fputs("cannot start a thread\n", stderr);
			return EXIT_FAILURE;
		}
	}
	for (int i = 0; i < THREADS; i++) {
		pthread_join(threads[i], &sold);
		total += (uintptr_t)sold;
	}

	printf("sold %lu of %d tickets\n", total, TICKETS);
	return total != TICKETS;
}
