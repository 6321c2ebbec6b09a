# SPDX-License-Identifier: GPL-2.0 OR MIT
# The flags that users get, from pkg-config and from CMake. Each function takes the
# directories as that tool spells them: $(1) of the libraries, and $(2) of the headers.

# For ras. The compiler's inline atomics stay unless they trap.
user-cflags = $(if $(traps),-fno-inline-atomics -isystem $(2)/ras -include ras-sync.h)
# Even under -flto, libras must be in the link before the linker sees libgcc's __sync_*.
# cgo accepts only this spelling of -u.
user-ldflags-arm := -Wl,-undefined=__sync_synchronize
# A plug-in's copy of libras must find the locks of a program that contains libras.a.
user-export := -Wl,--export-dynamic-symbol=__ras_shared_v1

# For ras-inline. With -flto the code is made at the link, so that needs them too.
user-tools = $(if $(plugin),-fplugin=$(or $(PLUGINDIR),$(1)/ras)/gcc-plugin.so) $(convert-flags)
# A plain libatomic has the same packages, so that one recipe suits every CPU.
ifneq ($(code),plain)
user-inline-cflags = $(if $(plugin),,-isystem $(2)/ras-inline -include ras-inline.h)
user-inline-libs := -lras_inline
user-libc-cflags := -DRAS_LIBC
user-libc-libs := -lras_libc
endif

below-prefix = $(patsubst $(PREFIX)/%,$${prefix}/%,$(1))
fill-in = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' \
	-e 's|@LIBDIR@|$(call below-prefix,$(LIBDIR))|' \
	-e 's|@INCLUDEDIR@|$(call below-prefix,$(INCLUDEDIR))|' \
	-e "s|@LIB_TO_INCLUDE@|$$(realpath -ms --relative-to='$(LIBDIR)' '$(INCLUDEDIR)')|" \
	-e 's|@CFLAGS@|$(user-cflags)|' -e 's|@LDFLAGS@|$(user-ldflags-$(code))|' \
	-e 's|@THREAD_POINTER_FLAGS@|$(thread-pointer-flags)|g' \
	-e 's|@THREAD_POINTER_LIBS@|$(thread-pointer-libs)|' \
	-e 's|@INLINE_CFLAGS@|$(user-inline-cflags)|' -e 's|@INLINE_LIBS@|$(user-inline-libs)|' \
	-e 's|@LIBC_CFLAGS@|$(user-libc-cflags)|' -e 's|@LIBC_LIBS@|$(user-libc-libs)|' \
	-e 's|@EXPORT@|$(user-export)|' -e 's|@TOOLS@|$(strip $(user-tools))|g' $< | { $(update); }

pc-files := $(patsubst %,$(O)/%.pc,ras ras-inline ras-thread-pointer ras-libc)
cmake-files := $(O)/ras-config.cmake $(O)/ras-config-version.cmake
packages := $(pc-files) $(cmake-files)
all: $(packages)

# pkg-config puts the sysroot before the paths of -I and -L, and host_libdir asks for it elsewhere.
$(pc-files): $(O)/%: packages/%.in FORCE
	@mkdir -p $(@D)
	@$(call fill-in,$${host_libdir},$${includedir})

$(cmake-files): $(O)/%: packages/%.in FORCE
	@mkdir -p $(@D)
	@$(call fill-in,$${_ras_libdir},$${_ras_includedir})

install-static: install-packages
install-packages: $(packages)
	install -D -m 644 -t '$(DESTDIR)$(LIBDIR)/pkgconfig' $(pc-files)
	install -D -m 644 -t '$(DESTDIR)$(LIBDIR)/cmake/ras' $(cmake-files)

.PHONY: install-packages
