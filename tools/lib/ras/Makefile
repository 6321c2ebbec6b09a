# SPDX-License-Identifier: GPL-2.0 OR MIT
# make [O=dir] CC=cc AR=ar [all|install|install-static|clean] [PREFIX=] [DESTDIR=]

MAJOR := 1
VERSION := $(MAJOR).0.0

O ?= .
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
CFLAGS ?= -O2 -g

ifdef CROSS_COMPILE
CC := $(CROSS_COMPILE)gcc
AR := $(CROSS_COMPILE)ar
endif

machine := $(shell $(CC) -dumpmachine)
arch := $(strip $(foreach a,sh arm mips,$(if $(filter $(a)%,$(machine)),$(a))))
ifeq ($(arch)$(filter clean,$(MAKECMDGOALS)),)
$(error libras is for SuperH, ARM and MIPS, but CC=$(CC) is for "$(machine)")
endif

sources := builtins.c fenv.c process.c setup.c slow.c \
	arch/$(arch)/fallback.c arch/$(arch)/sequences.S
sources-sh := ucas64.c locked64.c
sources-mips := ucas64.c locked64.c arch/mips/tst.c
sources += $(sources-$(arch))
headers := ras.h ras-asm.h ras-builtins.h

# On ARMv4T, the jumps in sequences.S cannot reach Thumb code.
flags-arm := -marm
# Without -mplt, code for an executable defines __PIC__ but does not set up t9.
flags-mips := -mplt
# The stack protector needs the C library to have started.
flags := -std=gnu11 -D_DEFAULT_SOURCE -Wall -Wextra -Wno-unused-parameter -I. -Iarch/$(arch) \
	$(CPPFLAGS) $(CFLAGS) $(flags-$(arch)) -ffunction-sections -fno-stack-protector -fno-lto

# What makes GCC call the library. For ARMv5 and earlier it does so unasked.
user-flags-sh := -matomic-model=none -include ras-builtins.h
user-flags-mips := -mno-llsc -fno-inline-atomics -include ras-builtins.h

objects = $(patsubst %,$(O)/$(1)/%.o,$(basename $(sources)))
shared := libras.so.$(VERSION)

all: $(O)/libras.a $(O)/libras.so $(O)/ras.pc

# Rewrites the target only if standard input differs, so as to keep its date.
update = cat >$@.new && if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(O)/libras.flags: FORCE
	@mkdir -p $(@D)
	@echo '$(CC) $(flags) $(LDFLAGS)' | { $(update); }

define compile
$(O)/$(1)/%.o: %.$(2) $(O)/libras.flags
	@mkdir -p $$(@D)
	$(CC) $(flags) $(3) -MMD -MP -c -o $$@ $$<
endef
$(foreach suffix,c S,$(eval $(call compile,static,$(suffix))))
$(foreach suffix,c S,$(eval $(call compile,shared,$(suffix),-fPIC)))

# One object, so that a program gets all of the names or none. Otherwise the C
# library's own calls could pull in libgcc's versions, and clash with ours.
$(O)/libras.o: $(call objects,static)
	$(CC) $(flags) -r -nostdlib -o $@ $^

$(O)/libras.a: $(O)/libras.o
	rm -f $@
	$(AR) rcs $@ $<

# nodelete: a range outlives munmap(), and would restart whatever came next.
# nostdlib: any C library will do, and the MIPS I one exists only as an archive.
$(O)/$(shared): $(call objects,shared)
	$(CC) $(flags) -fPIC $(LDFLAGS) -shared -nostdlib -o $@ $^ \
		-Wl,-soname,libras.so.$(MAJOR),-z,nodelete,-z,now,-z,text

$(O)/libras.so: $(O)/$(shared)
	ln -sf $(shared) $@.$(MAJOR)
	ln -sf $(shared) $@

$(O)/ras.pc: ras.pc.in FORCE
	@mkdir -p $(@D)
	@sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' \
		-e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' -e 's|@VERSION@|$(VERSION)|' \
		-e 's|@CFLAGS@|$(user-flags-$(arch))|' $< | { $(update); }

install-static: $(O)/libras.a $(O)/ras.pc
	install -D -m 644 -t '$(DESTDIR)$(INCLUDEDIR)' $(headers)
	install -D -m 644 -t '$(DESTDIR)$(LIBDIR)' $(O)/libras.a
	install -D -m 644 -t '$(DESTDIR)$(LIBDIR)/pkgconfig' $(O)/ras.pc

install: install-static $(O)/libras.so
	install -m 755 $(O)/$(shared) '$(DESTDIR)$(LIBDIR)'
	cp -P $(O)/libras.so $(O)/libras.so.$(MAJOR) '$(DESTDIR)$(LIBDIR)'

clean:
	rm -rf $(addprefix $(O)/,static shared libras.* ras.pc)

-include $(patsubst %.o,%.d,$(call objects,static) $(call objects,shared))

.PHONY: all install install-static clean FORCE
.DELETE_ON_ERROR:
