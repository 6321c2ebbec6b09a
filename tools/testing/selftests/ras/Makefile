# SPDX-License-Identifier: GPL-2.0
#
# Every *_test.c is a test program. One in a directory named after an
# architecture is built for that architecture alone.

target_cc := $(if $(filter default,$(origin CC)),$(CROSS_COMPILE)gcc,$(CC))
machine := $(shell $(target_cc) -dumpmachine)
arch := $(strip $(foreach a,sh arm mips,$(if $(filter $(a)%,$(machine)),$(a))))
arch := $(if $(findstring 64,$(machine)),,$(arch))

tests := $(if $(arch),$(wildcard *_test.c $(arch)/*_test.c))
TEST_GEN_PROGS := $(sort $(basename $(notdir $(tests))))
TEST_FILES := settings
EXTRA_CLEAN = $(OUTPUT)/obj
OVERRIDE_TARGETS := 1

include ../lib.mk

libras := $(top_srcdir)/tools/lib/ras
obj := $(OUTPUT)/obj
vpath %.c $(arch)
vpath %.S $(arch)

# kselftest_harness.h casts pointers to intmax_t.
CFLAGS += -O2 -Wall -Wno-pointer-to-int-cast -Wno-sync-nand -pthread -I. -I.. -I$(libras)
# Static, so that they run in a bare initramfs.
LDFLAGS += -static -pthread

$(obj)/%.o: %.c
	@mkdir -p $(@D)
	$(call msg,CC,,$@)
	$(Q)$(CC) $(CFLAGS) $($*-flags) -MD -MP -c -o $@ $<

$(obj)/sweep_thumb.o: sweep.c
	@mkdir -p $(@D)
	$(call msg,CC,,$@)
	$(Q)$(CC) $(CFLAGS) $(sweep-flags) -DDECODE_THUMB -MD -MP -c -o $@ $<

$(obj)/%.o: %.S
	@mkdir -p $(@D)
	$(call msg,AS,,$@)
	$(Q)$(CC) $(CFLAGS) -MD -MP -c -o $@ $<

$(obj)/libras/libras.a: FORCE
	$(Q)$(MAKE) -s -C $(libras) O=$(abspath $(@D)) CC="$(CC)" CFLAGS=-O2 LDFLAGS= $(abspath $@)

$(OUTPUT)/%_test: $(obj)/%_test.o $(addprefix $(obj)/,harness.o race.o schemes.o sequences.o)
	$(call msg,LINK,,$@)
	$(Q)$(CC) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^)

# libras replaces the compiler's own atomics, so only its tests link to it.
libras_tests := $(filter libras%,$(notdir $(TEST_GEN_PROGS)))
$(addprefix $(OUTPUT)/,$(libras_tests)): $(obj)/libras/libras.a

sweeps := sweep_test sweep_libras_test sweep_inline_test k1_sc_test
$(addprefix $(OUTPUT)/,$(sweeps)): $(obj)/sweep.o $(obj)/decode.o
$(OUTPUT)/sweep_thumb_test: $(obj)/sweep_thumb.o $(obj)/decode_thumb.o
$(OUTPUT)/k1_sc_test: $(obj)/converted.o
$(OUTPUT)/libras_wide_test: $(obj)/decode.o
$(OUTPUT)/sweep_libras_test: $(obj)/libras/libras.a

libras_test-flags := -fasynchronous-unwind-tables
sweep_inline_test-flags := -fno-ipa-icf -isystem $(libras)/inline -isystem $(libras)/arch/$(arch) \
	-include ras-inline.h
sweep_thumb_test-flags := $(sweep_inline_test-flags) -mthumb
decode_thumb-flags := -DDECODE_THUMB
# So that calls touch no memory before the sequence does.
sweep-flags := -I$(libras)/arch/$(arch) -fno-pie $(if $(filter mips,$(arch)),-mplt -mno-shared)

-include $(wildcard $(obj)/*.d)

.PHONY: FORCE
.SECONDARY:
