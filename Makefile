# SPDX-License-Identifier: GPL-2.0

VARIANT ?= default
PREFIX ?= /usr/local
# A dollar sign in the arguments is the guest's.
override ARGS := $(value ARGS)

# Recipes read these from the environment, so that no value needs quoting.
export BOARD VARIANT LINUX PROG ARGS FILES LIBC APPEND ONLY TIMEOUT KERNEL PATCH PREFIX DESTDIR
# An ARCH in the environment is meant for kbuild, and must not leave patches out.
export override SHARE := $(if $(filter command line,$(origin ARCH)),$(ARCH))

# Our variables must not reach kbuild and the other makes that are started.
MAKEOVERRIDES :=
unexport MAKEFLAGS MAKELEVEL ARCH CROSS_COMPILE CC CFLAGS LDFLAGS O KBUILD_OUTPUT

runner := PYTHONPATH=tools/testing scripts/in-toolchain python3 -B -m runner
series := scripts/in-toolchain python3 -B scripts/ras-series
choose_linux := LINUX=$$(scripts/choose-linux)
fetch_stock := $(choose_linux) && stock=$$(scripts/in-toolchain scripts/fetch-kernel "$$LINUX")
refuse = { echo "error: $(1)" >&2; exit 1; }
patch_names = $(basename $(notdir $(shell cat patches/series)))

define usage
make run                    build a kernel, boot it and run the kselftests
    ONLY=names              these test programs alone
make run PROG=file          run that program or script as root in the guest instead
    ARGS=words              its arguments, quoted as in a shell
make shell                  a prompt in the guest; exit or Ctrl-] leaves it
  All three take:
    BOARD=                  mips32 (default), r3000, sh4, armv5, armv7-smp, mips32-be
    VARIANT=                a configuration in tools/testing/variants.toml, such as stock
    KERNEL=dir              build a copy of your own kernel tree
    FILES=dir               lay this directory over the guest's root
    LIBC=inline             give dynamic programs our build of their C library
    APPEND=words            kernel arguments
    TIMEOUT=seconds         how long the guest may run; for a shell, take to boot

make test [ONLY=stages]     the tests that CI runs
make test-full              those, and the slow ones: mutants, configurations, long fuzz runs
make bench                  speed and size beside the alternatives
make lint                   the linters and type checkers

make apply KERNEL=dir       patch your own kernel tree
make unapply KERNEL=dir     restore it
make patches                write patches for a build system to build/patches/
make series                 write mailable patches to build/series/
    ARCH=                   for either: mips, arm or sh, to leave out the others' patches
make refresh PATCH=name     save edits made in the work tree to that patch
make install-lib BOARD=b [PREFIX=dir] [DESTDIR=dir]
                            build libras for that board's CPU and install it
make dist                   write the tarballs of a release to build/dist/

LINUX= chooses among $(shell cat patches/versions); by default, the newest that is cached
or that Debian offers. Missing host packages are installed with apt-get.
Downloads and builds go to $$RAS_CACHE, by default ~/.cache/ras_fixup.
endef

help:
	@$(info $(usage)):

run shell:
	@{ [ -n "$$KERNEL" ] || $(choose_linux); } && \
	$(runner) $@ --board="$${BOARD:-mips32}" --variant="$$VARIANT" --kernel="$$KERNEL" \
		--program="$$PROG" --arguments="$$ARGS" --files="$$FILES" \
		--libc="$$LIBC" --append="$$APPEND" --only="$$ONLY"

test test-full bench lint:
	@[ -z "$$KERNEL" ] || $(call refuse,make $@ takes no KERNEL=; make run tests your own tree)
	@$(choose_linux) && $(runner) $@ --only="$$ONLY"

install-lib:
	@$(runner) $@ --board="$$BOARD" --prefix="$$PREFIX" --destdir="$$DESTDIR"

dist:
	@scripts/make-dist build/dist

apply unapply:
	@[ -n "$$KERNEL" ] || $(call refuse,which tree? Name it as in make $@ KERNEL=~/linux)
	@command -v python3 >/dev/null || $(call refuse,python3 is missing: apt-get install python3)
	@python3 -B scripts/ras-series $@ -- "$$KERNEL"

patches:
	@$(fetch_stock) && $(series) patches --arch="$$SHARE" "$$stock" build/patches

series:
	@$(fetch_stock) && $(series) export --arch="$$SHARE" "$$stock" build/series

refresh:
	@grep -qF -- "/$$(basename -- "$$PATCH" .patch).patch" patches/series || \
		$(call refuse,PATCH=$$PATCH is not a patch; choose from $(patch_names))
	@$(fetch_stock) && $(series) refresh "$$stock" "$${stock%/*}/work" "$$PATCH"

.PHONY: help run shell test test-full bench lint install-lib dist apply unapply patches series refresh
