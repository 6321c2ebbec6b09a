# SPDX-License-Identifier: GPL-2.0 OR MIT
# For ras-inline on a CPU where ll, sc, sync and rdhwr trap: the assembler converts them.

comma := ,

# $(1) is the directory of the libraries. A GCC that was configured --with-as ignores -B.
ifeq ($(shell $(CC) -Barch/mips/ -print-prog-name=as),arch/mips/as)
convert-flags = -B$(1)/ras/
else
convert-flags = -Wa$(comma)$(1)/ras/traps.inc -specs=$(1)/ras/pipe.specs
endif

# The R5900 has a real sync, which orders device memory.
convert-settings := $(if $(filter _MIPS_ARCH_R5900=1,$(traps)),.Lras_keeps_sync = 1)

install-static: install-convert
install-convert:
	install -D -m 644 -t '$(own-dir)' arch/mips/pipe.specs
	{ echo '$(convert-settings)'; cat arch/mips/traps.inc; } | \
		install -m 644 /dev/stdin '$(own-dir)/traps.inc'
	sed "s|@ASSEMBLER@|$$($(CC) -print-prog-name=as)|" arch/mips/as | \
		install -m 755 /dev/stdin '$(own-dir)/as'

.PHONY: install-convert
