// SPDX-License-Identifier: GPL-2.0
/* filtered kill|refuse PROGRAM: runs it under a seccomp filter that forbids prctl(PR_RAS). */
#include <endian.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "../../../include/uapi/linux/ras_fixup.h"

#define FIRST_ARGUMENT (offsetof(struct seccomp_data, args) + (htobe32(1) == 1 ? 4 : 0))

int main(int argc, char **argv)
{
	unsigned int action = strcmp(argv[1], "kill") ? SECCOMP_RET_ERRNO | EINVAL :
							SECCOMP_RET_KILL_PROCESS;
	struct sock_filter code[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_prctl, 0, 3),
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, FIRST_ARGUMENT),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, PR_RAS, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, action),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog filter = { sizeof(code) / sizeof(*code), code };

	if (!prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter))
		execv(argv[2], argv + 2);
	perror(argv[2]);
	return 1;
}
