/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A system call that touches no memory, as the C library's may. It reports no error.
 */
#ifndef RAS_BARE_SYSCALL_H
#define RAS_BARE_SYSCALL_H

static inline void bare_syscall(long number, long a, long b, long c)
{
#if defined(__arm__)
	register long r7 asm("r7") = number;
	register long r0 asm("r0") = a;
	register long r1 asm("r1") = b;
	register long r2 asm("r2") = c;

	asm volatile("svc 0" : "+r" (r0) : "r" (r7), "r" (r1), "r" (r2) : "memory");
#elif defined(__sh__)
	register long r3 asm("r3") = number;
	register long r4 asm("r4") = a;
	register long r5 asm("r5") = b;
	register long r6 asm("r6") = c;

	/* An erratum of some SH-4 parts calls for five harmless instructions after a trapa. */
	asm volatile("trapa #31\n.rept 5\nor r0, r0\n.endr"
		     : : "r" (r3), "r" (r4), "r" (r5), "r" (r6) : "r0", "t", "memory");
#else
	register long a0 asm("$4") = a;
	register long a1 asm("$5") = b;
	register long a2 asm("$6") = c;

	/* A restarted call resumes one instruction early, to load v0 again. */
	asm volatile("move $2, %0\nsyscall"
		     : : "r" (number), "r" (a0), "r" (a1), "r" (a2)
		     : "$1", "$2", "$3", "$7", "$8", "$9", "$10", "$11", "$12", "$13", "$14",
		       "$15", "$24", "$25", "hi", "lo", "memory");
#endif
}

#endif /* RAS_BARE_SYSCALL_H */
