// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Tells the kernel of an object that was built with ras-inline. It calls nothing in the
 * C library, which may be that object.
 */
#include <errno.h>

#include "exec.h"
#include "object.h"
#include "process.h"

/* As when the dynamic linker cannot start a program. */
#define CANNOT_START 127

#define NEEDS "this program needs a uniprocessor kernel with CONFIG_RAS_FIXUP and site tables"

#define refuse(why) give_up("ras-inline: " why "\n", sizeof("ras-inline: " why "\n") - 1)

static _Noreturn void give_up(const char *line, unsigned long length)
{
	ras_syscall(write, 2, line, length);
	for (;;)
		ras_syscall(exit_group, CANNOT_START);
}

static _Noreturn void explain(const struct ras_object *object, long err)
{
	long features = ras_syscall(prctl, PR_RAS, PR_RAS_FEATURES);

	if (features < 0 && ras_may_be_filtered())
		refuse(NEEDS ", and its seccomp filter must allow prctl(PR_RAS)");
	if (features < 0 || (PR_RAS_FEATURE_SITES | object->enable) & ~features)
		refuse(NEEDS);
	if (err == -EINVAL)
		refuse("the linker did not sort the section ras_sites; use GNU ld 2.36 or later");
	if (err == -EEXIST)
		refuse("another site table or mapping is in this program's way");
	if (err == -ENOMEM || err == -E2BIG)
		refuse("the kernel has no room for this program's sites");
	refuse("prctl(PR_RAS) was refused; a seccomp filter must allow it");
}

void ras_tell_kernel(const struct ras_object *object)
{
	long err = ras_syscall(prctl, PR_RAS, PR_RAS_ADD_SITES, object->start,
			       object->stop - object->start);

	if (!err && object->enable)
		err = ras_syscall(prctl, PR_RAS, PR_RAS_ENABLE, object->enable);
	if (err)
		explain(object, err);
}
