/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What an executable or shared object that was built with ras-inline says of itself. */
#ifndef RAS_OBJECT_H
#define RAS_OBJECT_H

#include "exec.h"

/**
 * struct ras_object - its layout is ABI; a new one needs a new note type
 * @start: its first site
 * @stop: just past its last
 * @enable: what it needs from PR_RAS_ENABLE
 * @started: the kernel has been told
 *
 * The word of the object's struct ras_note that is left to user space has its address.
 */
struct ras_object {
	const struct ras_site *start, *stop;
	__u32 enable;
	__u32 started;
};

#pragma GCC visibility push(hidden)
/* In table.S: the one that this code is linked into. */
extern struct ras_object ras_own_object __asm__("__link_with_the_libs_of_ras_inline");

/* Makes its code safe to run, or ends the process. */
void ras_tell_kernel(const struct ras_object *object);

/* For the C library: ras_start() of its own object. @auxv may be NULL. */
void __ras_start_libc(const unsigned long *auxv);
#pragma GCC visibility pop

/* Tells the kernel, unless exec or an earlier call has seen to that. */
static inline void ras_start(struct ras_object *object)
{
	if (!object->started && !ras_came_with_exec(object->start))
		ras_tell_kernel(object);
	object->started = 1;
}

/* From libras_start: the same, for it and for any other object that is loaded. */
void ras_start_object(struct ras_object *object);

#endif /* RAS_OBJECT_H */
