// SPDX-License-Identifier: GPL-2.0
/*
 * Undefined instructions, lazily enabled ones, and ignored alignment faults.
 */
#include <sys/auxv.h>

#include "kselftest_harness.h"
#include "schemes.h"

#define ALIGNMENT	"/proc/cpu/alignment"
#define TRACEPOINT	"events/ras_fixup/ras_event/"
#define HAS_VFP		(1 << 6)

/* In sequences.S. */
void undefined(void);
void load_s0(uint32_t value);
bool store_s0_if(uint32_t *word, uint32_t expected);
extern const char store_s0_if_end[];

static void skip_two(int signal, siginfo_t *info, void *context)
{
	set_context_pc(context, context_pc(context) + 8);
}

static void ignore(int signal, siginfo_t *info, void *context)
{
}

/* Whether the kernel sees an interrupt at @pc while undefined() traps again and again. */
static bool is_interrupted_at(uintptr_t pc)
{
	char filter[64];

	snprintf(filter, sizeof(filter), "pc == %zu && event == \"interrupt\"", pc);
	must(write_file(TRACEPOINT "filter", filter) && write_file("trace", ""));
	must(write_file(TRACEPOINT "enable", "1"));
	for (int i = 0; i < 100; i++) {
		tick_every(150 + 3 * i);
		for (int j = 0; j < 20; j++)
			undefined();
	}
	tick_every(0);
	must(write_file(TRACEPOINT "enable", "0"));
	return strstr(read_file("trace"), "event=interrupt");
}

/* The CPU saves the next PC, which would be past a store that has not happened. */
TEST(trapping_instruction_is_never_taken_for_done)
{
	REQUIRE_FEATURE(RANGES);
	REQUIRE_ROOT();
	if (!enter_tracefs() || access(TRACEPOINT, F_OK))
		SKIP(return, "needs root, tracing and CONFIG_RAS_FIXUP_DEBUG");
	on_signal(SIGILL, skip_two, 0);
	on_signal(SIGALRM, ignore, 0);
	EXPECT_TRUE(is_interrupted_at((uintptr_t)undefined));
	EXPECT_FALSE(is_interrupted_at((uintptr_t)undefined + 4));
}

/* Returning from a handler turns the VFP off, as a switch does. */
static bool add_through_vfp(struct race_word *word)
{
	uint32_t old = ONCE(word->value);

	load_s0(old + 1);
	raise(SIGUSR1);
	return store_s0_if(&word->value, old);
}

TEST(race_store_is_the_first_vfp_instruction)
{
	REQUIRE_FEATURE(RANGES);
	if (!(getauxval(AT_HWCAP) & HAS_VFP))
		SKIP(return, "no VFP");
	on_signal(SIGUSR1, ignore, 0);
	install(store_s0_if, store_s0_if_end, 0);
	EXPECT_TRUE(race_is_exact(&(struct race){
		.add = add_through_vfp,
		.rival_add = native_scheme.add,
		.scheme = "range",
	}));
}

SCHEME_FIXTURE(ignored)

TEST_F(ignored, misalignment_does_not_hide_the_next)
{
	uint32_t *words = map_pages(1, PROT_READ | PROT_WRITE, MAP_SHARED);
	uint32_t *odd = (void *)words + 1;
	pid_t child;

	REQUIRE_ROOT();
	ASSERT_TRUE(write_file(ALIGNMENT, "0"));
	/* The trap stays on in a process that has registered anything. */
	install(probe_load, probe_load_end, 0);
	child = fork();
	if (!child) {
		words[4] = words[5] = 0x04030201;
		/* No fault or system call may come between, as it would turn the trap on. */
		variant->scheme->claim(&words[2], 1);
		words[3] = ONCE(*ONCE(odd)) + ONCE(ONCE(odd)[4]);
		variant->scheme->claim(odd, 1);
		_exit(0);
	}
	EXPECT_EQ(-SIGBUS, wait_for(child));
	/* Whether the CPU rotates the word or reads on into the next. */
	EXPECT_EQ(0x01040302, words[3]);
	EXPECT_EQ(0, words[0] | words[1]);
}

static long user_traps(void)
{
	return atol(strstr(read_file(ALIGNMENT), "User:") + strlen("User:"));
}

/* So its speed is the stock kernel's, and each result is the CPU's own. */
TEST(trap_goes_off_in_a_process_with_no_sequence)
{
	const char *odd = map_pages(1, PROT_READ, MAP_PRIVATE | MAP_POPULATE) + 1;
	const int loads = 10000;
	long before;

	REQUIRE_FEATURE(KUSER);
	REQUIRE_ROOT();
	ASSERT_TRUE(write_file(ALIGNMENT, "0"));
	before = user_traps();
	for (int i = 0; i < loads; i++) {
		ONCE(*(const uint32_t *)ONCE(odd));
		ONCE(*(const uint16_t *)ONCE(odd));
	}
	EXPECT_GT(user_traps(), before);
	EXPECT_LT(user_traps(), before + loads / 100);
}

TEST_HARNESS_MAIN
