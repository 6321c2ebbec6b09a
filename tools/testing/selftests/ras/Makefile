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

obj := $(OUTPUT)/obj
vpath %.c $(arch)
vpath %.S $(arch)

# kselftest_harness.h casts pointers to intmax_t.
CFLAGS += -O2 -Wall -Wno-pointer-to-int-cast -Wno-sync-nand -pthread -I. -I..
# Static, so that they run in a bare initramfs.
LDFLAGS += -static -pthread

$(obj)/%.o: %.c
	@mkdir -p $(@D)
	$(call msg,CC,,$@)
	$(Q)$(CC) $(CFLAGS) $($*-flags) -MD -MP -c -o $@ $<

$(obj)/%.o: %.S
	@mkdir -p $(@D)
	$(call msg,AS,,$@)
	$(Q)$(CC) $(CFLAGS) -MD -MP -c -o $@ $<

$(OUTPUT)/%_test: $(obj)/%_test.o $(addprefix $(obj)/,harness.o race.o schemes.o sequences.o)
	$(call msg,LINK,,$@)
	$(Q)$(CC) $(LDFLAGS) -o $@ $^

$(OUTPUT)/exec_test $(OUTPUT)/fuzz_test: $(obj)/elf_image.o
$(OUTPUT)/sweep_test: $(obj)/sweep.o $(obj)/decode.o

# So that calls touch no memory before the sequence does.
sweep-flags := -fno-pie $(if $(filter mips,$(arch)),-mplt -mno-shared)

-include $(wildcard $(obj)/*.d)

.SECONDARY:
