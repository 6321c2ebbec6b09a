/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The Makefile puts this in front of every file. Unwind tables name these
 * routines without calling them, and a weak reference spares the program a
 * dependency on libgcc_s. The assembler keeps a weak symbol only if it is used.
 */
#define WEAKEN(routine) \
	.weak routine; .pushsection .weakened, "e"; .long routine; .popsection

#ifdef __ASSEMBLER__
	WEAKEN(__aeabi_unwind_cpp_pr0)
	WEAKEN(__aeabi_unwind_cpp_pr1)
#else
#define QUOTE(...) #__VA_ARGS__
#define ASSEMBLE(...) __asm__(QUOTE(__VA_ARGS__))
ASSEMBLE(WEAKEN(__aeabi_unwind_cpp_pr0));
ASSEMBLE(WEAKEN(__aeabi_unwind_cpp_pr1));
#endif
