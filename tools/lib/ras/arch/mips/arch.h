/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef RAS_ARCH_H
#define RAS_ARCH_H

#if _MIPS_SIM != _ABIO32
#error "libras supports only the o32 ABI"
#endif

#define ARCH_SIGNALS 128

/* Release 6 has dropped these registers. */
#if !defined(__mips_isa_rev) || __mips_isa_rev < 6
#define HI_AND_LO "hi", "lo",
#else
#define HI_AND_LO
#endif

static inline long arch_syscall(long number, long a, long b, long c, long d, long e, long f)
{
	register long v0 __asm__("$2");
	register long a0 __asm__("$4") = a;
	register long a1 __asm__("$5") = b;
	register long a2 __asm__("$6") = c;
	register long a3 __asm__("$7") = d;

	/* A restarted call resumes one instruction early, to load v0 again. */
	__asm__ __volatile__("addiu	$sp, $sp, -32\n\t"
			     "sw	%[e], 16($sp)\n\t"
			     "sw	%[f], 20($sp)\n\t"
			     "move	%[v0], %[number]\n\t"
			     "syscall\n\t"
			     "addiu	$sp, $sp, 32"
			     : [v0] "=&r"(v0), "+r"(a3)
			     : [number] "r"(number), "r"(a0), "r"(a1), "r"(a2),
			       [e] "r"(e), [f] "r"(f)
			     : "$1", "$3", "$8", "$9", "$10", "$11", "$12", "$13", "$14",
			       "$15", "$24", "$25", HI_AND_LO "memory");
	return a3 ? -v0 : v0;
}

#endif /* RAS_ARCH_H */
