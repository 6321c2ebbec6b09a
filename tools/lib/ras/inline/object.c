// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Linked into each executable and shared object that is built with ras-inline. */
#include "object.h"

#define STRING(text)	#text
#define NUMBER(name)	STRING(name)

#pragma GCC visibility push(hidden)
/* From link.ld. */
extern const struct ras_site __wrap___start_ras_sites[], __wrap___stop_ras_sites[];

/* Code with the flags refers to this name, so a linker that misses it says what to do. */
struct ras_object __link_with_the_libs_of_ras_inline = {
	.start	= __wrap___start_ras_sites,
	.stop	= __wrap___stop_ras_sites,
#ifdef RAS_CONVERTS_TRAPS
	.enable	= PR_RAS_FEATURE_K1_SC | PR_RAS_FEATURE_THREAD_POINTER,
#endif
};

#pragma GCC visibility pop

__asm__(".pushsection .note.ras, \"a\", \"note\"\n"
	".balign 4\n"
	".long 4, 4, " NUMBER(RAS_NOTE_TYPE) "\n"
	".asciz \"" RAS_NOTE_NAME "\"\n"
	".long __link_with_the_libs_of_ras_inline - .\n"
	".popsection");

static void start(void)
{
	/* link.ld needs the section to exist, and a site of one instruction is harmless. */
	__asm__ __volatile__(".Lown_site: nop\n"
			     ".Lown_site_end: .pushsection ras_sites, \"ao\", \"progbits\", .Lown_site\n"
			     ".balign 4\n"
			     ".long .Lown_site - ., .Lown_site_end - .Lown_site\n"
			     ".popsection");
	ras_start_object(&__link_with_the_libs_of_ras_inline);
}

/* Before any constructor that a program may declare. */
static void (*const constructor)(void)
	__attribute__((__used__, __section__(".init_array.00000"))) = start;
