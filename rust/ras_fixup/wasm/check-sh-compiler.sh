#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# usage: check-sh-compiler.sh COMPILER...
#
# Some builds of GCC for SuperH drop the comparison before a conditional branch.
# Kernels from them hang, and sequences would be classified at random.

set -e
assembly=$("$@" -O2 -fno-delete-null-pointer-checks -S -x c -o - - <<'END'
extern char fixed[];
char *fallback(void);
void use(char *);
static inline void use_or_fall_back(char *p) { if (!p) p = fallback(); use(p); }
void probe(void) { use_or_fall_back(fixed); }
END
)

if echo "$assembly" | grep -Eq '^[[:space:]]+b[tf]' &&
   ! echo "$assembly" | grep -Eq '^[[:space:]]+(tst|cmp)'; then
	echo >&2 "error: $("$@" --version | head -n 1) miscompiles conditional branches."
	echo >&2 "Use another compiler; GCC 14.2 is known to be right."
	exit 1
fi
