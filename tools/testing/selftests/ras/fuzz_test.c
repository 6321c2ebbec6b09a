// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded random input to every interface, from an unprivileged user.
 *
 *	[RAS_FUZZ_SEED=1] [RAS_FUZZ_CASES=10000] ./fuzz_test
 *
 * The cases are shared out among the tests. Random addresses keep away from the
 * fuzzer's own memory, so that it survives to check what came of them.
 */
#include <fcntl.h>
#include <setjmp.h>
#include <ucontext.h>

#include "kselftest_harness.h"
#include "elf_image.h"
#include "schemes.h"

/* Traps to run into, and after them data to write on. */
#define SANDBOX		0x20000000U
#define SANDBOX_HALF	0x10000U
#define MAX_OWN		32
#define LEAK_LIMIT_KIB	200
#define FUZZ_SECONDS	7200
#define ALL_DONE	42

#if defined(__sh__)
#define TRAP		0xffffffff
#elif defined(__arm__)
/* In Thumb state, a trap and a branch back to it. */
#define TRAP		0xe7fddefe
#else
#define TRAP		0x0000000d
#endif

static struct { uint32_t start, end; } own[MAX_OWN];
static uint32_t seed, limit;

static uint32_t random_bits(void)
{
	seed ^= seed << 13;
	seed ^= seed >> 17;
	seed ^= seed << 5;
	return seed;
}

static uint32_t below(uint32_t bound)
{
	return (uint64_t)random_bits() * bound >> 32;
}

static void note_own_memory(void)
{
	const char *line = read_file("/proc/self/maps");

	for (int i = 0; line && *line; i++, line = strchr(line, '\n') + 1) {
		must(i < MAX_OWN - 1 && sscanf(line, "%x-%x", &own[i].start, &own[i].end) == 2);
		/* A stack grows down to meet an access, and an access has some reach. */
		own[i].start = own[i].start > 0x1000000 ? own[i].start - 0x1000000 : 1;
		own[i].end += 0x10000;
	}
}

static bool is_own(uint32_t start, uint32_t len)
{
	for (int i = 0; own[i].end; i++) {
		if (own[i].start - start < len || start - own[i].start < own[i].end - own[i].start)
			return true;
	}
	return false;
}

static uint32_t any_value(void)
{
	static const uint32_t edges[] = { 0, 0x80000000, KERNEL_MEMORY, 0xffffdead };

	switch (below(8)) {
	case 0:
		return random_bits();
	case 1:
		return edges[below(ARRAY_SIZE(edges))];
	case 2:
		return (below(2) ? limit : 0) + below(32) - 16;
	case 3:
		return SANDBOX + below(2 * SANDBOX_HALF);
	case 4:
	case 5:
		return SANDBOX + 4 * below(128);
	default:
		return SANDBOX + SANDBOX_HALF + 8 * below(64);
	}
}

static uint32_t foreign_value(void)
{
	for (;;) {
		uint32_t value = any_value();

		if (!is_own(value, 1))
			return value;
	}
}

static bool is_data(uint32_t address)
{
	return address - SANDBOX - SANDBOX_HALF < SANDBOX_HALF;
}

/* For what may reach the PC. These CPUs would run data, and random code can do anything. */
static uint32_t jump_target(void)
{
	for (;;) {
		uint32_t value = foreign_value();

		if (!is_data(value))
			return value;
	}
}

static uint32_t any_granule(void)
{
	return below(3) ? (1U << below(10)) & ~1 : below(300);
}

static void range_case(void)
{
	uint32_t granule = any_granule(), mask = below(4) && granule ? -granule : -1;
	uint32_t start = jump_target() & mask, len = (below(8) ? below(200) : any_value()) & mask;
	uint32_t op = below(40) ? below(3) / 2 : below(8);
	long result;

	if (is_own(start, len) || op == PR_RAS_UCAS || op == PR_RAS_ADD_SITES)
		len = 0;
	if (op >= PR_RAS_PURGE_ALL && below(2))
		start = len = 0;
	if (op != PR_RAS_INSTALL && below(4))
		granule = 0;

	result = pr_ras(op, start, len, granule);
	must(result >= 0 || result == -EINVAL || result == -EEXIST || result == -ESRCH ||
	     result == -EFAULT || result == -EOPNOTSUPP);
	if (op == PR_RAS_INSTALL && !result) {
		must(len && start + len > start && start + len <= limit);
		must(pr_ras(op, start + len - 1, 1, 0) == -EEXIST);
		if (below(2))
			must(pr_ras(PR_RAS_PURGE, start, len, 0) == 0);
	}
}

/* Half are sound tables over the traps, where the register cases go. */
static void sites_case(void)
{
	bool is_sound = below(2);
	uint32_t count = 1 + below(16), start = SANDBOX + 4 * below(128), first = 0;
	struct ras_site table[16];
	long result;

	for (uint32_t i = 0; i < count; i++) {
		uint32_t len = 4 + 4 * below(4);

		if (!is_sound && !below(4))
			start = jump_target();
		if (!is_sound && !below(8))
			len = below(2) ? below(300) : any_value();
		if (is_own(start, len & ~RAS_SITE_TWO_STORES))
			len = 0;
		set_site(&table[i], start, len | (below(2) ? RAS_SITE_TWO_STORES : 0));
		first = first ?: start & ~1;
		start += len + 4 * below(3);
	}
	if (!is_sound && !below(8))
		result = pr_ras(PR_RAS_ADD_SITES, KERNEL_MEMORY, any_value() | 1, 0);
	else
		result = pr_ras(PR_RAS_ADD_SITES, (uintptr_t)table, count, 0);
	must(!result || result == -EEXIST || result == -EOPNOTSUPP ||
	     (!is_sound && (result == -EINVAL || result == -EFAULT || result == -E2BIG)));
	if (result == -EEXIST || (!result && !is_sound))
		pr_ras(PR_RAS_DROP_SITES, first, 0, 0);
	if (result == -EEXIST)
		pr_ras(PR_RAS_DROP_SITES, start - 12, 0, 0);
}

/* Tables come and go with the pages of their code. None may be left when all have gone. */
static void unmap_case(void)
{
	const uint32_t pages = 16, area = SANDBOX - pages * page_size();
	uint32_t count = 1 + below(40), start = area + below(pages * page_size() / 2);
	uint32_t first = below(pages), stride = 4 + below(page_size() / 8);
	struct ras_site table[40];
	long result;

	for (uint32_t i = 0; i < count; i++)
		set_site(&table[i], start + (i * stride & ~3), 4);
	must(mmap((void *)(area + first * page_size()), (1 + below(pages - first)) * page_size(),
		  PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED);
	result = pr_ras(PR_RAS_ADD_SITES, (uintptr_t)table, count, 0);
	must(!result || result == -EEXIST);
	if (below(32))
		return;

	must(mmap((void *)area, pages * page_size(), PROT_NONE,
		  MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED);
	must(!munmap((void *)area, pages * page_size()));
	set_site(&table[0], area, 4);
	set_site(&table[1], SANDBOX - 4, 4);
	must(!pr_ras(PR_RAS_ADD_SITES, (uintptr_t)table, 2, 0));
	must(!pr_ras(PR_RAS_DROP_SITES, area, 0, 0));
}

static void spoil(void *words, size_t size)
{
	uint32_t *word = (uint32_t *)words + below(size / sizeof(*word));

	*word = below(2) ? *word + below(33) - 16 : below(2) ? *word ^ 1U << below(32) : any_value();
}

/* exec gives an error, or the table is as the note says and in user space. */
static void exec_case(void)
{
	struct elf_image *image = new_elf_image(below(2) ? SANDBOX : 0, 1 + below(16));
	const bool spoils_loading = !below(4);
	uint32_t start, end, count;
	pid_t child;

	if (spoils_loading)
		spoil(&image->segments[SEGMENT_TEXT], offsetof(Elf32_Phdr, p_memsz));
	if (!below(4))
		spoil(&image->segments[SEGMENT_OTHER_NOTE], 2 * sizeof(Elf32_Phdr));
	for (int i = below(3); i; i--)
		spoil(&image->other, 2 * sizeof(image->other));
	if (!below(3))
		spoil(image->table, image->count * sizeof(*image->table));

	child = exec_and_stop(image);
	/* Only a segment that cannot be mapped, which a note's may have become, is fatal. */
	must(child || spoils_loading || image->segments[SEGMENT_NOTE].p_type == PT_LOAD ||
	     image->segments[SEGMENT_OTHER_NOTE].p_type == PT_LOAD);
	if (child > 0) {
		if (sscanf(read_child(child, "ras"), "%x-%x sites=%u", &start, &end, &count) == 3)
			must(start < end && end <= limit && count == image->note.ras.count);
		end_child(child);
	}
	free(image);
}

static void ucas_case(void)
{
	uint32_t address = foreign_value(), size = below(8) ? 4 << below(2) : below(20);
	uint64_t old = below(2) ? foreign_value() : 0, new = below(2) ? foreign_value() : 0, actual;
	bool is_good = is_data(address) && size && !(address % size);
	long result = ucas((void *)address, size, old, new, &actual);

	must(result == (size != 4 && size != 8 ? -EINVAL : is_good ? 0 : -EFAULT));
	if (!result && actual == old)
		must(size == 4 ? *(uint32_t *)address == new : *(uint64_t *)address == new);
}

static void prctl_case(void)
{
	static void (*const cases[])(void) = { range_case, range_case, sites_case, ucas_case };

	cases[below(ARRAY_SIZE(cases))]();
}

/* Each of these fills in a state that the architecture's own scheme takes an interest in. */
#if defined(__sh__)

#define IS_PRIVILEGED(registers) ((registers)->sr & 0x40000000)

static void randomize(mcontext_t *registers)
{
	greg_t *r = registers->gregs;

	do {
		for (int i = 0; i < 16; i++)
			r[i] = foreign_value();
		if (below(4))
			r[15] = below(2) ? -below(130) : random_bits() | 0x80000000;
		/* Every pass through the kernel may move the PC once more. */
	} while (is_own(r[0] + r[15] - 2, 1) || is_own(r[0] + r[1] - 2, 1) || is_own(r[15], 1));
	registers->pc = foreign_value();
	registers->pr = foreign_value();
	registers->sr = random_bits();
}

#elif defined(__arm__)

#define IS_PRIVILEGED(registers) ((registers)->arm_cpsr & 0x8f)

static void randomize(mcontext_t *registers)
{
	/* A helper may store any register but these three, and later pop it into the PC. */
	for (unsigned long *r = &registers->arm_r0; r <= &registers->arm_pc; r++)
		*r = jump_target();
	registers->arm_r0 = foreign_value();
	registers->arm_r2 = foreign_value();
	registers->arm_sp = foreign_value();
	registers->arm_cpsr = (random_bits() & 0xf0000000) | 0x10;
	if (below(4))
		registers->arm_pc = (below(2) ? KUSER_CMPXCHG64 : KUSER_CMPXCHG) + 4 * below(9);
	else if (below(2))
		registers->arm_cpsr |= 0x20;
}

#else

/* The signal frame has no status register. */
#define IS_PRIVILEGED(registers) ((void)(registers), false)

static void randomize(mcontext_t *registers)
{
	for (int i = 1; i < 31; i++)
		registers->gregs[i] = (int32_t)foreign_value();
	registers->gregs[31] = (int32_t)jump_target();
	registers->pc = (int32_t)(below(2) ? RAS_TST_ADDRESS + 4 * below(10) : jump_target());
}

#endif

static unsigned long cases_left;

/* Each signal ends one case, and returning from it starts the next. */
static void next_registers(int signal, siginfo_t *info, void *context)
{
	mcontext_t *registers = &((ucontext_t *)context)->uc_mcontext;

	must(!IS_PRIVILEGED(registers));
	/* From here, with signals blocked, so that no tick starts another case. */
	if (!cases_left--)
		_exit(ALL_DONE);
	if (!below(4))
		range_case();
	if (!below(16))
		sites_case();
	randomize(registers);
}

static void run_register_cases(unsigned long cases)
{
	static const int signals[] = { SIGSEGV, SIGBUS, SIGILL, SIGTRAP, SIGFPE, SIGALRM };

	use_signal_stack();
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		on_signal(signals[i], next_registers, SA_ONSTACK);
	cases_left = cases;
	/* Starts the first case, and ends those that happen to loop. */
	tick_every(5000);
	for (;;)
		pause();
}

#ifdef __mips__
static void device_case(void)
{
	static const int flags[] = { MAP_SHARED, MAP_PRIVATE, MAP_SHARED | MAP_POPULATE };
	int device = open("/dev/tst", below(8) ? O_RDONLY : below(4) | O_NONBLOCK);
	uint32_t address = below(3) ? RAS_TST_ADDRESS : 0x30000000 + (below(16) << 16);
	size_t length = below(3) ? page_size() : below(4 * page_size());
	void *mapped;

	lseek(device, (int32_t)(below(2) ? below(24) : any_value()), below(5));
	must(read(device, (void *)foreign_value(), below(2) ? below(24) : any_value()) <= 16);
	mapped = mmap((void *)address, length, below(8), flags[below(3)] | MAP_FIXED, device,
		      below(4) ? 0 : below(1 << 14) << 16);
	close(device);
	if (mapped == MAP_FAILED)
		return;
	must(mapped == (void *)RAS_TST_ADDRESS && length <= page_size());
	must(mprotect(mapped, length, PROT_WRITE | below(8)) == -1);
	must(!mprotect(mapped, length, PROT_READ));
	if (below(2))
		must(!madvise(mapped, length, MADV_DONTNEED));
	must(ONCE(*(uint32_t *)mapped) && !munmap(mapped, length));
}
#endif

static unsigned long setting(const char *name, unsigned long otherwise)
{
	return getenv(name) ? strtoul(getenv(name), NULL, 0) : otherwise;
}

static int run_child(void (*one_case)(void), unsigned long cases)
{
	pid_t child = fork();
	uint32_t *sandbox;

	if (child)
		return wait_for(child);

	note_own_memory();
	sandbox = mmap((void *)SANDBOX, 2 * SANDBOX_HALF, PROT_READ | PROT_WRITE,
		       MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
	must(sandbox == (void *)SANDBOX);
	for (size_t i = 0; i < SANDBOX_HALF / sizeof(*sandbox); i++)
		sandbox[i] = TRAP;
	must(!mprotect(sandbox, SANDBOX_HALF, PROT_READ | PROT_EXEC));
	drop_privileges();

	if (!one_case) {
		if (native_scheme.set_up)
			native_scheme.set_up();
		run_register_cases(cases);
	}
	while (cases--)
		one_case();
	_exit(ALL_DONE);
}

static bool survives(void (*one_case)(void), unsigned int percent)
{
	unsigned long cases = setting("RAS_FUZZ_CASES", 10000) / 100 * percent;
	long before, leaked;
	int status;

	limit = user_limit();
	seed = setting("RAS_FUZZ_SEED", 1) * 2654435761U | 1;
	/* The first run fills the kernel's caches. */
	must(run_child(one_case, 100) == ALL_DONE);
	before = kernel_memory();
	status = run_child(one_case, cases);
	leaked = kernel_memory() - before;
	dprintf(STDOUT_FILENO, "# %lu fuzz cases, status %d, kernel memory %+ld KiB\n", cases,
		status, leaked);
	return status == ALL_DONE && leaked < LEAK_LIMIT_KIB;
}

static sigjmp_buf back;

static void go_back(int signal, siginfo_t *info, void *context)
{
	siglongjmp(back, 1);
}

/*
 * GXemul lets user mode at any page that the kernel has used. Random code would
 * wreck any kernel there.
 */
static bool kernel_is_protected(void)
{
	static uintptr_t address;

	on_signal(SIGSEGV, go_back, 0);
	on_signal(SIGBUS, go_back, 0);
	for (address = KERNEL_MEMORY; address < KERNEL_MEMORY + 0x200000; address += 4096) {
		if (!sigsetjmp(back, 1)) {
			ONCE(*(uint32_t *)address);
			return false;
		}
	}
	return true;
}

FIXTURE(fuzz) {};
FIXTURE_TEARDOWN(fuzz) { }

FIXTURE_SETUP(fuzz)
{
	REQUIRE_FEATURE(UCAS32);
}

TEST_F_TIMEOUT(fuzz, registers, FUZZ_SECONDS)
{
	unsigned long native, ranges, undos;

	REQUIRE_FEATURE(RANGES);
	if (!has_feature(native_scheme.feature))
		SKIP(return, "no %s scheme", native_scheme.name);
	/* Otherwise a misaligned load makes up addresses of its own. */
	write_file("/proc/cpu/alignment", "4");
	if (!kernel_is_protected())
		SKIP(return, "no kernel protection");
	native = counter(native_scheme.name, NULL);
	ranges = counter("range", NULL);
	undos = counter("undo", NULL);
	EXPECT_TRUE(survives(NULL, 50));
	EXPECT_GT(counter("undo", NULL), undos);
	EXPECT_GT(counter(native_scheme.name, NULL), native);
	EXPECT_GT(counter("range", NULL), ranges);
	write_file("/proc/cpu/alignment", "2");
}

#ifdef __mips__
TEST_F_TIMEOUT(fuzz, device, FUZZ_SECONDS)
{
	REQUIRE_FEATURE(TST);
	EXPECT_TRUE(survives(device_case, 15));
}
#define PRCTL_PERCENT 35
#else
#define PRCTL_PERCENT 50
#endif

TEST_F_TIMEOUT(fuzz, prctl, FUZZ_SECONDS)
{
	EXPECT_TRUE(survives(prctl_case, PRCTL_PERCENT));
}

TEST_F_TIMEOUT(fuzz, unmapping, FUZZ_SECONDS)
{
	REQUIRE_FEATURE(RANGES);
	EXPECT_TRUE(survives(unmap_case, 10));
}

TEST_F_TIMEOUT(fuzz, exec, FUZZ_SECONDS)
{
	REQUIRE_FEATURE(RANGES);
	EXPECT_TRUE(survives(exec_case, 5));
}

TEST_HARNESS_MAIN
