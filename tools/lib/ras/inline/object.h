/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What an executable or shared object that was built with ras-inline says of itself. */
#ifndef RAS_OBJECT_H
#define RAS_OBJECT_H

#include "../../../../include/uapi/linux/ras_fixup.h"

/* An ELF note, which holds the distance from itself to the struct ras_object. */
#define RAS_NOTE_NAME	"RAS"
#define RAS_NOTE_TYPE	1

/**
 * struct ras_object - its layout is ABI; a new one needs a new note type
 * @start: its first site
 * @stop: just past its last
 * @enable: what it needs from PR_RAS_ENABLE
 * @started: the kernel has been told
 */
struct ras_object {
	const struct ras_site *start, *stop;
	__u32 enable;
	__u32 started;
};

/* Makes its code safe to run, and that of any other that is loaded; or ends the process. */
void ras_start_object(struct ras_object *object);

#endif /* RAS_OBJECT_H */
