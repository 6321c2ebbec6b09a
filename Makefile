# SPDX-License-Identifier: GPL-2.0

BOARD ?= mips32
VARIANT ?= default
LINUX ?= 7.3
PREFIX ?= /usr/local
TIMEOUT ?= 300

# Recipes read these from the environment, so that no value needs quoting.
export BOARD VARIANT LINUX PROG ARGS APPEND ONLY TIMEOUT KERNEL PATCH PREFIX DESTDIR

# Our variables must not reach kbuild and the other makes that are started.
MAKEOVERRIDES :=
unexport MAKEFLAGS MAKELEVEL ARCH CROSS_COMPILE CC CFLAGS LDFLAGS O KBUILD_OUTPUT

runner := PYTHONPATH=tools/testing scripts/in-toolchain python3 -B -m runner
series := scripts/in-toolchain python3 -B scripts/ras-series
stock := "$$(scripts/in-toolchain scripts/fetch-kernel "$$LINUX")"

define usage
make run [BOARD=b]          build a kernel, boot it and run the kselftests
make run PROG=file          run that static program as root in the guest instead
    BOARD=                  mips32 (default), r3000, sh4, armv5, armv7-smp, mips32-be
    VARIANT=                a configuration in tools/testing/variants.toml, such as stock
    APPEND= ARGS= TIMEOUT=  kernel arguments; the program's; seconds until it has hung
    ONLY=                   these test programs alone
make test [ONLY=stages]     the tests that CI runs
make test-full              those, the mutants, the configurations and the long fuzz run
make bench                  speed and size beside the alternatives
make lint                   the linters and type checkers

make apply KERNEL=dir       patch your own kernel tree
make unapply KERNEL=dir     restore it
make series                 write mailable patches to build/series/
make refresh PATCH=name     save edits made in the work tree to patches/name.patch
make install-lib [BOARD=b] [PREFIX=dir] [DESTDIR=dir]
                            build and install libras

Downloads and builds go to $$RAS_CACHE, by default ~/.cache/ras_fixup.
endef

help:
	@$(info $(usage)):

run:
	@$(runner) run --board="$$BOARD" --variant="$$VARIANT" --program="$$PROG" \
		--arguments="$$ARGS" --append="$$APPEND" --only="$$ONLY" --timeout="$$TIMEOUT"

test test-full bench lint:
	@$(runner) $@ --only="$$ONLY"

install-lib:
	@$(runner) $@ --board="$$BOARD" --prefix="$$PREFIX" --destdir="$$DESTDIR"

apply unapply:
	@python3 -B scripts/ras-series $@ -- "$$KERNEL"

series:
	@stock=$(stock) && $(series) export "$$stock" build/series

refresh:
	@stock=$(stock) && $(series) refresh "$$stock" "$${stock%/*}/work" "$$PATCH"

.PHONY: help run test test-full bench lint install-lib apply unapply series refresh
