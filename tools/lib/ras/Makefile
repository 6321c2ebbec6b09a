# SPDX-License-Identifier: GPL-2.0 OR MIT
# make [O=dir] CC=cc AR=ar [all|install|install-static|clean] [PREFIX=] [DESTDIR=]
#
# docs/libras.rst has the other variables.

VERSION := $(shell cat ../../../VERSION)
# Of the shared libraries, which stay compatible whatever the version.
MAJOR := 1

O ?= .
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
CFLAGS ?= -O2 -g

ifdef CROSS_COMPILE
CC := $(CROSS_COMPILE)gcc
AR := $(CROSS_COMPILE)ar
endif

include arch/arch.mk
ifeq ($(arch)$(filter clean,$(MAKECMDGOALS)),)
$(error libras is for SuperH, ARM and MIPS, but CC=$(CC) is for "$(machine)")
endif

macros := $(shell $(CC) $(CPPFLAGS) $(CFLAGS) -dM -E -x c /dev/null | sed 's/^.define //; s/ /=/')
traps := $(filter __mips=1 _MIPS_ARCH_R5900=1,$(macros))
has-inline := $(if $(traps),,$(filter __GCC_HAVE_SYNC_COMPARE_AND_SWAP_4=1 __mips16=1,$(macros)))
# These CPUs get a plain libatomic.
is-plain := $(filter $(addprefix __ARM_ARCH=,7 8 9) _MIPS_SIM=_ABIN32 _MIPS_SIM=_ABI64,$(macros))
code := $(if $(is-plain),plain,$(arch))

# Each file depends only on those before it, and on arch/.
ifeq ($(code),plain)
sources := $(addprefix src/,process.c shared.S lock.c wide.c compiler.c) \
	$(addprefix arch/plain/,names.c interface.c sixteen.c)
else
sources := $(addprefix src/,process.c setup.c shared.S lock.c wide.c fallback.c sequences.S)
sources-libatomic := $(if $(has-inline),src/compiler.c)
endif
sources += $(addprefix src/,generic.c extremes.c fenv.c $(if $(filter mips,$(arch)),tst.c))
headers := $(O)/ras.h $(addprefix include/,ras-asm.h ras-builtins.h)

# On ARMv4T, the jumps in sequences.S cannot reach Thumb code.
flags-arm := -marm
# Without -mplt, code for an executable defines __PIC__ but does not set up t9.
# GCC keeps clear of the R5900's short-loop erratum only with ordinary branches.
flags-mips := $(if $(filter __clang__=%,$(macros)),,-mplt -mno-branch-likely) -mno-mips16 -mno-micromips
# The stack protector needs the C library to have started.
flags := -std=gnu11 -D_DEFAULT_SOURCE -Wall -Wextra -Wno-unused-parameter \
	-Iinclude -Isrc -Iarch/$(code) $(CPPFLAGS) $(CFLAGS) $(flags-$(code)) \
	$(if $(filter arm,$(arch)),-include arch/arm/ehabi.h) \
	-ffunction-sections -fasynchronous-unwind-tables -fno-stack-protector -fno-lto

# The archive may go into a shared object. On MIPS that would cost each call from
# other code a stub, so there it is position-independent if the compiler's default is.
flags-static := $(if $(filter mips,$(code)),$(if $(filter __PIE__=%,$(macros)),-fPIC),-fPIC)
flags-shared := -fPIC -DRAS_SHARED_LIBRARY
flags-libatomic := $(flags-shared) -DRAS_AS_LIBATOMIC $(if $(has-inline),-DRAS_INLINE_IS_BEST)
flags-object := -fPIC -I$(O) $(if $(traps),-DRAS_CONVERTS_TRAPS)

objects = $(patsubst %,$(O)/$(1)/%.o,$(basename $(sources) $(sources-$(1))))
flavours := static shared libatomic object
shared := libras.so.$(VERSION)
nonshared-arm := libras_nonshared.a
nonshared := $(nonshared-$(code))

# pkg-config makes the linker search this first, and there -latomic is -lras.
own-dir = $(DESTDIR)$(LIBDIR)/ras

all: $(addprefix $(O)/,libras.a libras_rust.a libras.so ras/libatomic.so.1 $(nonshared:%=ras/%))

# Rewrites the target only if standard input differs, so as to keep its date.
update = cat >$@.new && if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(O)/libras.flags: FORCE
	@mkdir -p $(@D)
	@echo '$(CC) $(flags) $(LDFLAGS)' | { $(update); }

define compile
$(O)/$(1)/%.o: %.$(2) $(O)/libras.flags
	@mkdir -p $$(@D)
	$(CC) $(flags) $(flags-$(1)) -MMD -MP -c -o $$@ $$<
endef
$(foreach flavour,$(flavours),$(foreach suffix,c S,$(eval $(call compile,$(flavour),$(suffix)))))

# One object, so that a program gets all of the names or none.
$(O)/libras.o: $(call objects,static)
	$(CC) $(flags) $(flags-static) -r -nostdlib -o $@ $^

# For Rust's targets. Like libatomic.so.1, it suits any object and never takes the gate.
$(O)/libras_rust.o: $(call objects,libatomic)
	$(CC) $(flags) -fPIC -r -nostdlib -o $@ $^

$(O)/libras.a: $(O)/libras.o
$(O)/libras_rust.a: $(O)/libras_rust.o
$(O)/ras/libras_nonshared.a: $(O)/shared/arch/$(arch)/nonshared.o
$(O)/%.a:
	@mkdir -p $(@D)
	rm -f $@
	$(AR) rcs $@ $^

# Where the C library is only an archive, the program has to supply it.
no-libc = $(shell $(CC) $(flags) -shared -o /dev/null -x c /dev/null 2>/dev/null || \
	echo -nostdlib -Wl,-z,undefs)
link = $(CC) $(flags) -fPIC $(LDFLAGS) -shared $(no-libc) -o $@ $(filter %.o,$^) \
	$(patsubst %,-Xlinker --version-script=%,$(filter %.map,$^)) -Wl,-z,now,-z,text

$(O)/$(shared): $(call objects,shared) src/libatomic.map src/libras.map
	$(link) -Wl,-soname,libras.so.$(MAJOR)

$(O)/ras/libatomic.so.1: $(call objects,libatomic) src/libatomic.map
	@mkdir -p $(@D)
	$(link) -Wl,-soname,$(@F),--gc-sections

$(O)/libras.so: $(O)/$(shared)
	ln -sf $(shared) $@.$(MAJOR)
	ln -sf $(shared) $@

$(O)/ras.h: include/ras.h ../../../VERSION
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< >$@

ifneq ($(code),plain)
include inline.mk
endif
include packages/packages.mk

install-static: $(O)/libras.a $(O)/ras.h
	install -D -m 644 -t '$(DESTDIR)$(INCLUDEDIR)' $(headers)
	install -D -m 644 -t '$(DESTDIR)$(INCLUDEDIR)/ras' include/ras-sync.h
	install -D -m 644 -t '$(DESTDIR)$(LIBDIR)' $(O)/libras.a
	install -d '$(own-dir)'
	ln -sf ../libras.a '$(own-dir)/libatomic.a'

install: install-static all
	install -m 644 $(O)/libras_rust.a '$(DESTDIR)$(LIBDIR)'
	install -m 755 $(O)/$(shared) '$(DESTDIR)$(LIBDIR)'
	cp -P $(O)/libras.so $(O)/libras.so.$(MAJOR) '$(DESTDIR)$(LIBDIR)'
	install -m 755 $(O)/ras/libatomic.so.1 '$(own-dir)'
ifeq ($(nonshared),)
	ln -sf ../libras.so '$(own-dir)/libatomic.so'
else
	install -m 644 $(O)/ras/$(nonshared) '$(own-dir)'
	echo 'INPUT($(nonshared) ../libras.so.$(MAJOR))' | \
		install -m 644 /dev/stdin '$(own-dir)/libras.so'
	ln -sf libras.so '$(own-dir)/libatomic.so'
endif

clean:
	rm -rf $(addprefix $(O)/,$(flavours) ras plugin libras*.o libras*.a libras*.so* libras.flags \
		ras.h uapi-constants.h) $(packages)

-include $(wildcard $(foreach flavour,$(flavours),$(O)/$(flavour)/*/*.d $(O)/$(flavour)/*/*/*.d))

.PHONY: all install install-static clean FORCE
.DELETE_ON_ERROR:
