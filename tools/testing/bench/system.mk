# SPDX-License-Identifier: GPL-2.0
# Builds whole programs from their upstream sources, into root/ below the current directory.
# make -f system.mk root/PROGRAM SOURCES=dir HOST=triplet CC=cc CXX=c++ [FLAGS=flags] [LIBS=libs]
#
# Each is built again when the file "inputs" changes.

here := $(dir $(lastword $(MAKEFILE_LIST)))
cflags := -O2 $(FLAGS)
link = -s -pthread -o $@ $(LIBS)
# Their own makes must not see our variables.
MAKEOVERRIDES :=
unexport LIBS FLAGS
start = rm -rf $(@F) && mkdir -p $(@F) $(@D) && cd $(@F)

# With the C library's allocator, as distributions build it.
root/bash: inputs
	$(start) && $(SOURCES)/bash/configure --host=$(HOST) --enable-minimal-config \
		--enable-dparen-arithmetic --enable-arith-for-command --enable-array-variables \
		--enable-cond-command --enable-extended-glob --without-bash-malloc --disable-nls \
		CC='$(CC)' CFLAGS='$(cflags)' LIBS='$(LIBS)' CFLAGS_FOR_BUILD=-O0
	$(MAKE) -C bash bash
	$(HOST)-strip bash/bash -o $@

busybox-options := LFS ASH SH_IS_ASH ASH_ECHO ASH_TEST FEATURE_SH_MATH AWK
busybox-make = $(MAKE) -C $(SOURCES)/busybox O=$(CURDIR)/busybox CROSS_COMPILE=$(HOST)- CC='$(CC)'
root/busybox: inputs
	$(start)
	+$(busybox-make) allnoconfig
	sed -i $(foreach name,$(busybox-options),-e 's/.*CONFIG_$(name) is not set/CONFIG_$(name)=y/') \
		-e '/CONFIG_EXTRA_CFLAGS/s|""|"$(FLAGS)"|' busybox/.config
	+yes '' | $(busybox-make) oldconfig
	+CFLAGS_busybox='$(LIBS)' $(busybox-make) busybox
	cp busybox/busybox $@

# Only what it takes to verify a certificate, as the rest is slow to build.
openssl-without := tests shared module legacy engine deprecated asm async dtls cmp cms ct \
	ocsp srp ts aria bf camellia cast idea rc2 rc4 seed sm2 sm3 sm4 whirlpool ec2m blake2 comp
root/openssl: inputs
	$(start) && $(SOURCES)/openssl/Configure linux-latomic $(openssl-without:%=no-%) \
		CC='$(CC)' AR=$(HOST)-ar RANLIB=$(HOST)-ranlib CFLAGS='$(cflags)' LDLIBS='$(LIBS)'
	$(MAKE) -C openssl build_generated
	$(MAKE) -C openssl apps/openssl
	$(HOST)-strip openssl/apps/openssl -o $@

# Without its random seeds, every run does the same work.
root/lua: $(SOURCES)/lua5.4/src/lua.c inputs
	$(CC) $(cflags) -DLUA_USE_POSIX '-Dluai_makeseed(L)=0' '-Dl_randomizePivot()=0' \
		$(filter-out %/luac.c,$(wildcard $(<D)/*.c)) $(link) -lm

root/civetweb: $(SOURCES)/civetweb/src/civetweb.c inputs
	$(CC) $(cflags) -w -DNDEBUG -DNO_SSL -DNO_CGI -I$(<D)/../include $< $(<D)/main.c $(link)

root/plzip: $(SOURCES)/lzlib/lzlib.c inputs
	$(CXX) $(cflags) -DPROGVERSION='""' -I$(<D) $(wildcard $(SOURCES)/plzip/*.cc) -xc $< -xnone \
		$(link)

# These are on the same library, as all they do is counted too.
root/requests: $(here)requests.c inputs
	$(CC) $(cflags) $< $(link)

root/count_traps: $(addprefix $(here)../installed/,count_traps.c check.c) inputs
	$(CC) $(cflags) $(filter %.c,$^) $(link)

root/small: inputs
	echo 'int main(void) { return 0; }' | $(CC) $(cflags) -xc - -xnone $(link)
