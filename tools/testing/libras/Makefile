# SPDX-License-Identifier: GPL-2.0
# make KERNEL=dir OUTPUT=dir CC=cc
#
# The tests that need libras, on the harness of the selftests. KERNEL is any
# kernel tree, for its kselftest_harness.h. Every *_test.c is a test program. One
# in a directory named after an architecture is built for that architecture alone.

ifeq ($(and $(KERNEL),$(OUTPUT)),)
$(error name a kernel tree with KERNEL=, and a directory for the programs with OUTPUT=)
endif

libras := ../../lib/ras
include $(libras)/arch/arch.mk
tests := $(basename $(notdir $(wildcard *_test.c $(arch)/*_test.c)))

harness := ../selftests/ras
obj := $(OUTPUT)/obj
vpath %.c $(arch) $(harness) $(harness)/$(arch)
vpath %.S $(arch) $(harness)/$(arch)

# kselftest_harness.h casts pointers to intmax_t.
flags := -O2 -Wall -Wno-pointer-to-int-cast -Wno-sync-nand -pthread -D_GNU_SOURCE= \
	-I. -I$(harness) -I$(libras) -I$(libras)/include \
	-I$(KERNEL)/tools/testing/selftests -MD -MP

all: $(addprefix $(OUTPUT)/,$(tests))

$(obj)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(flags) $($*-flags) -c -o $@ $<

$(obj)/sweep_compact.o: sweep.c
	@mkdir -p $(@D)
	$(CC) $(flags) $(sweep-flags) -DDECODE_COMPACT -c -o $@ $<

$(obj)/%.o: %.S
	@mkdir -p $(@D)
	$(CC) $(flags) -c -o $@ $<

$(obj)/libras/libras.a: FORCE
	$(MAKE) -s -C $(libras) O=$(abspath $(@D)) CC="$(CC)" CFLAGS=-O2 LDFLAGS= $(abspath $@)

plugin := $(obj)/plugin/gcc-plugin.so
$(plugin): FORCE
	$(MAKE) -s -C ../../gcc-plugin O=$(abspath $(@D)) CC="$(CC)"

# Static, so that they run in a bare initramfs.
$(OUTPUT)/%_test: $(obj)/%_test.o $(addprefix $(obj)/,harness.o race.o schemes.o sequences.o)
	$(CC) $(LDFLAGS) -static -pthread -o $@ $(filter %.o,$^) $(filter %.a,$^)

# libras replaces the compiler's own atomics, so the tests of its headers must not link to it.
$(addprefix $(OUTPUT)/,$(filter libras%,$(tests)) sweep_libras_test): $(obj)/libras/libras.a

sweeps := sweep_libras_test sweep_inline_test converted_test
$(addprefix $(OUTPUT)/,$(sweeps)): $(obj)/sweep.o $(obj)/decode.o
compact-sweeps := sweep_thumb_test sweep_mips16_test
$(addprefix $(OUTPUT)/,$(compact-sweeps)): $(obj)/sweep_compact.o $(obj)/decode_compact.o
$(OUTPUT)/converted_test: $(obj)/converted.o
$(OUTPUT)/libras_wide_test: $(obj)/decode.o

libras_test-flags := -fasynchronous-unwind-tables
inline-objects := $(patsubst %,$(obj)/%.o,sweep_inline_test $(compact-sweeps))
$(inline-objects): $(plugin)
$(inline-objects): private flags += -fno-ipa-icf -fplugin=$(plugin)
decode_compact-flags := -DDECODE_COMPACT
# So that calls touch no memory before the sequence does.
sweep-flags := -fno-pie $(if $(filter mips,$(arch)),-mplt -mno-shared)

-include $(wildcard $(obj)/*.d)

.PHONY: all FORCE
.SECONDARY:
