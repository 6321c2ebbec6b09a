# SPDX-License-Identifier: GPL-2.0 OR MIT
# For ras-inline on a CPU where ll, sc, sync and rdhwr trap: the assembler converts them.

comma := ,

# $(1) is the directory of the libraries.
convert-flags = -Wa$(comma)$(1)/ras/traps.inc -specs=$(1)/ras/pipe.specs

install-static: install-convert
install-convert:
	install -D -m 644 -t '$(own-dir)' arch/mips/traps.inc arch/mips/pipe.specs

.PHONY: install-convert
