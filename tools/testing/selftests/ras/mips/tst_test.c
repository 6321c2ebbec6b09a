// SPDX-License-Identifier: GPL-2.0
/*
 * The device /dev/tst, and its routine under TLB pressure.
 */
#include <fcntl.h>
#include <sys/cachectl.h>
#include <sys/ptrace.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "kselftest_harness.h"
#include "schemes.h"

#define ADDRESS		((void *)RAS_TST_ADDRESS)
#define EXECUTABLE	(PROT_READ | PROT_EXEC)
#define THRASH_PAGES	150

FIXTURE(tst) { int device; };
FIXTURE_TEARDOWN(tst) { }

FIXTURE_SETUP(tst)
{
	REQUIRE_FEATURE(TST);
	self->device = open("/dev/tst", O_RDONLY);
	ASSERT_GE(self->device, 0);
}

TEST_F(tst, node)
{
	const char *asked = strstr(read_file("/proc/cmdline"), "ras_tst.major=");
	int wanted = asked ? atoi(strchr(asked, '=') + 1) : RAS_TST_MAJOR;
	struct ras_tst_info info = {};
	struct stat node;

	REQUIRE_ROOT();
	ASSERT_EQ(0, fstat(self->device, &node));
	EXPECT_EQ(S_IFCHR | 0444, node.st_mode);
	if (!wanted)
		wanted = major(node.st_rdev);
	EXPECT_NE(0, wanted);

	ASSERT_EQ(0, mknod("/dev/tst-by-hand", S_IFCHR | 0444, makedev(wanted, 0)));
	EXPECT_EQ(sizeof(info), read(open("/dev/tst-by-hand", O_RDONLY), &info, sizeof(info)));
	EXPECT_EQ(RAS_TST_INFO_MAGIC, info.magic);
	EXPECT_EQ(0, unlink("/dev/tst-by-hand"));
}

TEST_F(tst, cannot_be_opened_for_writing)
{
	REQUIRE_ROOT();
	EXPECT_EQ(EPERM, open("/dev/tst", O_WRONLY) < 0 ? errno : 0);
	EXPECT_EQ(EPERM, open("/dev/tst", O_RDWR) < 0 ? errno : 0);
}

TEST_F(tst, reads_as_a_file_of_sixteen_bytes)
{
	static const uint32_t expected[] = { 0x20000305, 0, 0x00300000, 0 };
	char got[32];

	EXPECT_EQ(EFAULT, read(self->device, map_pages(1, PROT_NONE, MAP_PRIVATE), 4) < 0 ?
			  errno : 0);
	EXPECT_EQ(5, read(self->device, got, 5));
	EXPECT_EQ(11, read(self->device, got + 5, 20));
	EXPECT_EQ(0, memcmp(expected, got, 16));
	EXPECT_EQ(0, read(self->device, got, 1));
	EXPECT_EQ(8, lseek(self->device, -8, SEEK_END));
	EXPECT_EQ(8, read(self->device, got, sizeof(got)));
	EXPECT_EQ(0, memcmp(expected + 2, got, 8));
	EXPECT_EQ(0, pread(self->device, got, 4, 1ULL << 32));
}

static int map_error(int device, void *address, size_t pages, int prot, int flags, off_t offset)
{
	return mmap(address, pages * page_size(), prot, flags | MAP_FIXED, device, offset) ==
	       MAP_FAILED ? errno : 0;
}

TEST_F(tst, maps_in_one_way)
{
	EXPECT_EQ(ENXIO, map_error(self->device, ADDRESS - 0x10000, 1, EXECUTABLE, MAP_SHARED, 0));
	EXPECT_EQ(ENXIO, map_error(self->device, ADDRESS, 1, EXECUTABLE, MAP_SHARED, 0x10000));
	EXPECT_EQ(EINVAL, map_error(self->device, ADDRESS, 2, EXECUTABLE, MAP_SHARED, 0));
	EXPECT_EQ(EACCES, map_error(self->device, ADDRESS, 1, PROT_WRITE, MAP_SHARED, 0));
	EXPECT_EQ(EACCES, map_error(self->device, ADDRESS, 1, PROT_WRITE, MAP_PRIVATE, 0));
	EXPECT_EQ(0, map_error(self->device, ADDRESS, 1, EXECUTABLE, MAP_SHARED, 0));
	EXPECT_EQ(MAP_FAILED, mremap(ADDRESS, page_size(), 2 * page_size(), MREMAP_MAYMOVE));
}

static bool routine_works(tst_t *tst)
{
	uint32_t word = 0;

	return tst(&word, 7) == 0 && word == 7 && tst(&word, 9) == 7 && word == 7;
}

TEST_F(tst, mapping_outlives_close_and_fork)
{
	tst_t *tst = map_tst();
	pid_t child;

	close(self->device);
	child = fork();
	if (!child)
		_exit(!routine_works(tst));
	EXPECT_EQ(0, wait_for(child));
	EXPECT_TRUE(routine_works(tst));
}

TEST_F(tst, nobody_can_write_the_page)
{
	static const int kinds[] = { MAP_SHARED, MAP_PRIVATE };

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		pid_t child;

		ASSERT_EQ(0, map_error(self->device, ADDRESS, 1, EXECUTABLE, kinds[i], 0));
		EXPECT_EQ(-1, mprotect(ADDRESS, page_size(), PROT_READ | PROT_WRITE));
		EXPECT_EQ(-1, pwrite(open("/proc/self/mem", O_RDWR), "", 1, RAS_TST_ADDRESS));
		EXPECT_EQ(-EFAULT, ucas(ADDRESS + 64, 4, 0, 1, &(uint64_t){ 0 }));

		child = fork();
		if (!child)
			_exit(ptrace(PTRACE_TRACEME, 0, 0, 0) || raise(SIGSTOP));
		ASSERT_EQ(child, waitpid(child, NULL, 0));
		EXPECT_EQ(-1, ptrace(PTRACE_POKETEXT, child, ADDRESS, 0));
		kill(child, SIGKILL);
		wait_for(child);
		EXPECT_TRUE(routine_works(ADDRESS));
	}
}

/* The store takes an exception of its own, after which k1 is the magic. */
static uint32_t *clean_word(void)
{
	uint32_t *word = map_pages(1, PROT_READ | PROT_WRITE, MAP_PRIVATE);

	word[1] = 1;
	must(!madvise(word, page_size(), MADV_FREE));
	/* Load its TLB entry now, so that the routine's load does not have to. */
	must(ONCE(*word) == 0);
	return word;
}

TEST_F(tst, race_tlb_exception_at_the_store)
{
	unsigned long before = counter("tst", "fault");
	tst_t *tst = map_tst();

	for (int i = 0; i < 10; i++) {
		uint32_t *word = clean_word();

		EXPECT_EQ(0, tst(word, 7));
		EXPECT_EQ(7, *word);
	}
	EXPECT_GT(counter("tst", "fault"), before);
}

TEST_F_SIGNAL(tst, a_copy_of_the_routine_is_not_restarted, SIGBUS)
{
	char code[64];

	memcpy(code, map_tst(), sizeof(code));
	ASSERT_EQ(0, map_error(-1, ADDRESS, 1, EXECUTABLE | PROT_WRITE,
			       MAP_PRIVATE | MAP_ANONYMOUS, 0));
	memcpy(ADDRESS, code, sizeof(code));
	ASSERT_EQ(0, cacheflush(ADDRESS, sizeof(code), BCACHE));
	((tst_t *)ADDRESS)(clean_word(), 7);
}

TEST_F_SIGNAL(tst, the_magic_address_is_no_word, SIGBUS)
{
	map_tst()((uint32_t *)0xffffdead, 7);
}

static char *thrash_pages;

static void thrash(struct race_word *word)
{
	for (int i = 0; i < THRASH_PAGES; i++)
		ONCE(thrash_pages[2 * i * page_size()]);
	/* The next accesses to the lock go through the other TLB handlers too. */
	must(!madvise(word, page_size(), rand() % 2 ? MADV_COLD : MADV_DONTNEED));
}

/* Holds the lock across a sleep, so that a second holder would collide. */
static bool slow_locked_add(struct race_word *word)
{
	uint32_t value;

	if (((tst_t *)ADDRESS)(&word->lock, 1))
		return false;
	value = ONCE(word->value);
	usleep(200);
	ONCE(word->value) = value + 1;
	ONCE(word->lock) = 0;
	return true;
}

TEST_F(tst, race_lock_with_the_tlb_thrashed)
{
	thrash_pages = map_pages(2 * THRASH_PAGES, PROT_READ, MAP_PRIVATE);
	map_tst();
	EXPECT_TRUE(race_is_exact(&(struct race){
		.add = native_scheme.add,
		.rival_add = slow_locked_add,
		.disturb = thrash,
		.scheme = "tst",
	}));
}

/* A misaligned load as early in its page as the routine's own. */
TEST(other_address_errors_take_no_mmap_lock)
{
	static uint32_t words[2];
	char pid[16];

	REQUIRE_FEATURE(TST);
	REQUIRE_ROOT();
	if (!enter_tracefs())
		SKIP(return, "no tracing");
	snprintf(pid, sizeof(pid), "%d", getpid());
	ASSERT_TRUE(write_file("set_event_pid", pid));
	ASSERT_TRUE(write_file("events/mmap_lock/mmap_lock_start_locking/enable", "1"));
	for (int round = 0; round < 2; round++) {
		/* The first round takes the page faults. */
		ASSERT_TRUE(write_file("trace", ""));
		for (int i = 0; i < 10; i++)
			single_add((void *)words + 1);
		ASSERT_TRUE(write_file("tracing_on", round ? "0" : "1"));
	}
	EXPECT_EQ(NULL, strstr(read_file("trace"), "mmap_lock"));
	EXPECT_TRUE(write_file("events/mmap_lock/enable", "0") && write_file("tracing_on", "1") &&
		    write_file("set_event_pid", ""));
}

TEST_HARNESS_MAIN
