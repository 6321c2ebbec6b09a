// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A client of /dev/tst, for MIPS. */
#include <asm/sysmips.h>
#include <fcntl.h>
#include <linux/mman.h>

#include "../../../../include/uapi/linux/ras_fixup.h"
#include "process.h"
#include "ras.h"
#include "sequences.h"

/* mmap() rounds this up to one page, of whatever size. */
#define ROUTINE_BYTES 1

static int (*volatile routine)(volatile int *word, int value);
static volatile int setup_claimed;

static int sysmips_test_and_set(volatile int *lock)
{
	long old = ras_syscall(sysmips, MIPS_ATOMIC_SET, lock, 1);

	if (old < 0)
		ras_die("sysmips(MIPS_ATOMIC_SET) failed");
	ras_fence();
	return old;
}

static void map_routine(int fd)
{
	struct ras_tst_info info;
	long address;

	if (ras_syscall(read, fd, &info, sizeof(info)) != sizeof(info) ||
	    info.magic != RAS_TST_INFO_MAGIC)
		return;

	/* MAP_FIXED would wipe out whatever the program has there. */
	address = ras_syscall(mmap, info.map_addr, ROUTINE_BYTES, PROT_READ | PROT_EXEC,
			      MAP_SHARED | MAP_FIXED_NOREPLACE, fd, 0);
	if (address == (long)info.map_addr)
		routine = (__typeof__(routine))address;
}

/* Nobody waits for the winner: the system call is atomic against the routine. */
static void set_up_once(void)
{
	int fd;

	if (setup_claimed || sysmips_test_and_set(&setup_claimed))
		return;

	fd = ras_syscall(open, "/dev/tst", O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return;
	map_routine(fd);
	ras_syscall(close, fd);
}

int ras_tst_is_mapped(void)
{
	if (!routine)
		set_up_once();
	return !!routine;
}

int ras_tst(volatile int *lock)
{
	if (routine || ras_tst_is_mapped())
		return routine(lock, 1);
	return sysmips_test_and_set(lock);
}
