# SPDX-License-Identifier: GPL-2.0 OR MIT
# make [O=dir] CC=cc [HOSTCXX=g++] [all|why-not|clean]
#
# A plugin is for one compiler, CC, and runs on the machine that CC runs on.
# libras's Makefile builds and installs it by way of this one.

O ?= .
HOSTCXX ?= g++
HOSTCXXFLAGS ?= -O1
HOSTOBJCOPY ?= objcopy

libras := ../lib/ras
include $(libras)/arch/arch.mk

headers := $(shell $(CC) -print-file-name=plugin)/include
flags := -std=gnu++14 -Wall -fPIC -fno-rtti -fno-exceptions -isystem $(headers) -I$(O) \
	$(HOSTCXXFLAGS)
objects := $(patsubst %,$(O)/%.o,plugin operation lower site assembly arch/$(arch))

all: $(O)/gcc-plugin.so

# Prints nothing if the plugin can be built.
why-not:
	@if $(CC) -dM -E -x c /dev/null | grep -q __clang__; then \
		echo '$(firstword $(CC)) is Clang'; \
	elif [ ! -f '$(headers)/gcc-plugin.h' ]; then \
		echo '$(firstword $(CC)) lacks its plugin headers'; \
	elif ! $(HOSTCXX) $(flags) -E -x c++ gcc.h >/dev/null 2>&1; then \
		echo "$(HOSTCXX) cannot read GCC's plugin headers, which need those of GMP"; \
	fi

$(O)/sites.inc.h: $(libras)/arch/$(arch)/sites.inc $(libras)/arch/sites.inc \
		$(libras)/include/ras-asm.h
	@mkdir -p $(@D)
	$(CC) -E -P -x assembler-with-cpp -I$(libras)/include -o $(basename $@) $<
	{ echo 'R"text('; cat $(basename $@); echo ')text"'; } >$@

$(O)/assembly.o: $(O)/sites.inc.h

$(O)/%.o: %.cc $(wildcard *.h) $(headers)/plugin-version.h
	@mkdir -p $(@D)
	$(HOSTCXX) $(flags) -c -o $@ $<

# Clang and other GCCs load whatever -fplugin names. With weak references they can,
# although they lack the functions that we would call.
$(O)/gcc-plugin.so: $(objects)
	$(HOSTCXX) -r -nostdlib -o $(O)/whole.o $^
	$(HOSTOBJCOPY) --weaken $(O)/whole.o
	$(HOSTCXX) $(HOSTLDFLAGS) -shared -o $@ $(O)/whole.o -Wl,--no-as-needed

clean:
	rm -f $(objects) $(addprefix $(O)/,whole.o sites.inc sites.inc.h gcc-plugin.so)

.PHONY: all why-not clean
.DELETE_ON_ERROR:
