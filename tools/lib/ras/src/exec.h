/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What can be known of this process without prctl(PR_RAS), which a seccomp filter may forbid. */
#ifndef RAS_EXEC_H
#define RAS_EXEC_H

#include <errno.h>
#include <stdbool.h>
#include <sys/prctl.h>

#include "../../../../include/uapi/linux/ras_fixup.h"
#include "auxv.h"
#include "process.h"

/* The table that exec has put in force for AT_RAS_PROGRAM or AT_RAS_INTERPRETER, or NULL. */
static inline const void *ras_table_from_exec(unsigned long type)
{
	int saved = errno;
	unsigned long table = getauxval(type);

	errno = saved;
	return (const void *)table;
}

static inline bool ras_came_with_exec(const void *table)
{
	return table == ras_table_from_exec(AT_RAS_PROGRAM) ||
	       table == ras_table_from_exec(AT_RAS_INTERPRETER);
}

/* A kernel without seccomp says EINVAL. Any other error is a filter's. */
static inline bool ras_may_be_filtered(void)
{
	long mode = ras_syscall(prctl, PR_GET_SECCOMP);

	return mode && mode != -EINVAL;
}

#endif /* RAS_EXEC_H */
