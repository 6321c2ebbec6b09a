// SPDX-License-Identifier: GPL-2.0
/* It compiles with no warning in any dialect, with the flags as without, and exits with 0. */
#define old	"the program's own"
#define value	"the program's own"
#define add	"the program's own"

struct pair {
	unsigned char first, second;
};

enum colour { RED, GREEN };

static struct pair pair, other = { 1, 2 };
static volatile signed char small = -2;
static const int fixed = 5;
static int row[2], *cursor = row, *slots[1] = { row }, evaluations;
static enum colour colour;
static char flag;
static int wide_lock __attribute__((__mode__(__DI__))) = 1;

static int once(int number)
{
	evaluations++;
	return number;
}

int main(void)
{
	struct pair before = { 9, 9 };
	signed char expected = -2;
	int wrong = 0;

	wrong |= !__atomic_compare_exchange_n(&small, &expected, -3, 0, __ATOMIC_SEQ_CST, 0);
	wrong |= __atomic_compare_exchange_n(&small, &expected, 0, 0, __ATOMIC_SEQ_CST, 0);
	wrong |= expected != -3 || __sync_val_compare_and_swap(&small, -3, 127) != -3;
	wrong |= __atomic_add_fetch(&small, 1, __ATOMIC_RELAXED) != -128;
	wrong |= __atomic_fetch_add(&row[once(0)], once(2), once(__ATOMIC_SEQ_CST)) || evaluations != 3;
	wrong |= __atomic_load_n(__atomic_load_n(slots, 0), 0) + __atomic_load_n(&fixed, 0) != 7;
	wrong |= __atomic_add_fetch(&cursor, sizeof(int), __ATOMIC_SEQ_CST) != &row[1];
	wrong |= __atomic_exchange_n(&colour, GREEN, __ATOMIC_ACQ_REL) != RED;
	wrong |= __atomic_test_and_set(&flag, 0) || __atomic_test_and_set(&flag, 0) != 1;
	wrong |= sizeof(__sync_fetch_and_or(&small, 1)) != 1;
	__atomic_exchange(&pair, &other, &before, __ATOMIC_SEQ_CST);
	__atomic_clear(&flag, __ATOMIC_RELEASE);
	__sync_lock_release(row);
	__sync_lock_release(&wide_lock);
	__sync_synchronize();
	return wrong || before.second || pair.second != 2 || flag || row[0] || wide_lock;
}
