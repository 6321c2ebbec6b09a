# SPDX-License-Identifier: GPL-2.0 OR MIT
# The assembler converts the instructions that trap. Where ll and sc are among those,
# that is part of ras-inline. Elsewhere only rdhwr may trap, and the user chooses.

comma := ,

# $(1) is the directory of the libraries. A GCC that was configured --with-as ignores -B.
ifeq ($(shell $(CC) -Barch/mips/ -print-prog-name=as),arch/mips/as)
assembler-flags = -B$(1)/ras/
else
assembler-flags = -Wa$(comma)$(1)/ras/traps.inc -specs=$(1)/ras/pipe.specs
endif

ifneq ($(traps),)
convert-flags = $(assembler-flags)
# The R5900 has a real sync, which orders device memory.
convert-keeps := $(if $(filter _MIPS_ARCH_R5900=1,$(traps)),sync)
else
thread-pointer-flags = $(assembler-flags)
thread-pointer-libs := -lras_thread_pointer
convert-keeps := ll_sc sync

$(O)/object/arch/mips/thread_pointer.o: $(O)/uapi-constants.h
$(O)/ras/thread_pointer.a: $(O)/object/arch/mips/thread_pointer.o
all: $(O)/ras/thread_pointer.a

# A script, so that it takes effect wherever the flag stands.
install-static: install-thread-pointer
install-thread-pointer: $(O)/ras/thread_pointer.a
	install -D -m 644 -t '$(own-dir)' $<
	echo 'EXTERN("__link_with_-lras_thread_pointer") INPUT($(<F))' | \
		install -m 644 /dev/stdin '$(own-dir)/libras_thread_pointer.a'
endif

install-static: install-convert
install-convert:
	install -D -m 644 -t '$(own-dir)' arch/mips/pipe.specs
	{ $(foreach what,$(convert-keeps),echo '.Lras_keeps_$(what) = 1';) cat arch/mips/traps.inc; } | \
		install -m 644 /dev/stdin '$(own-dir)/traps.inc'
	sed "s|@ASSEMBLER@|$$($(CC) -print-prog-name=as)|" arch/mips/as | \
		install -m 755 /dev/stdin '$(own-dir)/as'

.PHONY: install-convert install-thread-pointer
