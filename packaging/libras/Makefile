# SPDX-License-Identifier: GPL-2.0 OR MIT
# The top of the libras tarball. README.md lists the variables.

O ?= build

all install install-static clean:
	$(MAKE) -C tools/lib/ras O='$(abspath $(O))' $@

.PHONY: all install install-static clean
