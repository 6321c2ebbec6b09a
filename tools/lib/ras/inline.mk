# SPDX-License-Identifier: GPL-2.0 OR MIT
# What ras-inline has beside libras: the plugin, and the code that starts an object.

plugin-make = $(MAKE) --no-print-directory -C ../../gcc-plugin O='$(abspath $(O))/plugin' CC='$(CC)'
why-no-plugin := $(if $(arch),$(shell $(plugin-make) $(if $(HOSTCXX),HOSTCXX='$(HOSTCXX)') -s why-not))
plugin := $(if $(why-no-plugin),,$(O)/plugin/gcc-plugin.so)

$(O)/plugin/gcc-plugin.so: FORCE
	+$(plugin-make)

ifeq ($(arch),mips)
include arch/mips/convert.mk
endif

# For the assembler, which cannot read the structures of that header.
$(O)/uapi-constants.h: ../../../include/uapi/linux/ras_fixup.h
	@mkdir -p $(@D)
	grep '^.define [A-Z]' $< >$@

$(O)/object/src/inline/table.o: $(O)/uapi-constants.h
$(O)/ras/libras_object.a: $(patsubst %,$(O)/object/src/inline/%.o,object table start library \
	libc needs_libras)
$(O)/libras_start.a: $(patsubst %,$(O)/object/src/inline/%.o,libraries start)

$(O)/libras_start.so.$(MAJOR): $(patsubst %,$(O)/shared/src/inline/%.o,libraries start)
	$(link) -Wl,-soname,$(@F),-z,initfirst

# Only a shared object lacks the entry point, and so gets library.c and libras_start.
entry := $(if $(filter mips,$(arch)),__start,_start)
# A static C library comes too late in the link to ask for libc.c by itself. On ARM an
# ordinary one calls libgcc for its atomics, and libras's are faster.
script-extern.a := __ras_constructor $(entry) __ras_start_libc \
	$(if $(filter arm,$(arch)),ras_features)
script-input.a := ../libras_start.a ../libras.a
script-extern.so := __ras_constructor $(entry)
script-input.so := AS_NEEDED(../libras_start.so.$(MAJOR)) ../libras.so.$(MAJOR)
# The C library's own objects can depend on no other library.
script-extern.libc := __ras_start_libc

scripts := $(patsubst %,$(O)/ras/link%.ld,.a .so .libc)
$(scripts): $(O)/ras/link%.ld: src/inline/link.ld.in inline.mk
	@mkdir -p $(@D)
	sed -e 's|@EXTERN@|$(script-extern$*)|' -e 's|@INPUT@|$(script-input$*)|' $< >$@

inline-static := $(plugin) $(scripts) $(addprefix $(O)/,libras_start.a ras/libras_object.a)
inline-shared := $(O)/libras_start.so.$(MAJOR)
all: $(inline-static) $(inline-shared)

install-static: install-inline-static
install-inline-static: $(inline-static)
	install -D -m 644 -t '$(DESTDIR)$(INCLUDEDIR)/ras-inline' include/ras-inline.h
	install -D -m 644 -t '$(DESTDIR)$(LIBDIR)' $(O)/libras_start.a
	install -D -m 644 -t '$(own-dir)' $(O)/ras/libras_object.a
	install -m 644 $(O)/ras/link.a.ld '$(own-dir)/libras_inline.a'
	install -m 644 $(O)/ras/link.libc.ld '$(own-dir)/libras_libc.a'
ifeq ($(plugin),)
	@echo "note: $(why-no-plugin), so ras-inline has no plugin."
	@echo "note: Its programs will be exact, but no faster than those of the package ras."
else
	install -D -m 755 -t '$(or $(PLUGINDIR),$(own-dir))' $(plugin)
endif

install: install-inline-shared
install-inline-shared: $(inline-shared) install-static
	install -m 755 $(O)/libras_start.so.$(MAJOR) '$(DESTDIR)$(LIBDIR)'
	ln -sf libras_start.so.$(MAJOR) '$(DESTDIR)$(LIBDIR)/libras_start.so'
	install -m 644 $(O)/ras/link.so.ld '$(own-dir)/libras_inline.so'

.PHONY: install-inline-static install-inline-shared
