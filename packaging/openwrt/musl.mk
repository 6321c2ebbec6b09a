# SPDX-License-Identifier: GPL-2.0
# Builds musl with restartable sequences. A feed cannot reach the toolchain, so
# toolchain/musl/Makefile has to include this, before its last line.

include $(dir $(lastword $(MAKEFILE_LIST)))tree.mk

RAS_MUSL_PREFIX = $(HOST_BUILD_DIR)/ras
# OpenWrt's pkg-config is a script that would move the prefix to the staging directory.
RAS_MUSL_PKG_CONFIG = PKG_CONFIG_PATH=$(RAS_MUSL_PREFIX)/lib/pkgconfig $(PKG_CONFIG).real

define RasFixup/PatchMusl
	$(KPATCH) $(HOST_BUILD_DIR) $(RAS_FIXUP_DIR)/tools/musl/patches sites.patch
endef
Hooks/HostPrepare/Post += RasFixup/PatchMusl

# The first-stage compiler builds musl, and a plugin suits one compiler alone.
# So musl gets a libras of its own, which needs only musl's headers.
define RasFixup/ConfigureMusl
	$(MAKE) -C $(HOST_BUILD_DIR) includedir=$(RAS_MUSL_PREFIX)/libc install-headers
	$(LIBRAS_HOST_VARS) $(MAKE) -C $(RAS_FIXUP_DIR)/tools/lib/ras $(TARGET_CONFIGURE_OPTS) \
		O=$(RAS_MUSL_PREFIX)/build PREFIX=$(RAS_MUSL_PREFIX) \
		CFLAGS="$(TARGET_CFLAGS) -O2" CPPFLAGS="-isystem $(RAS_MUSL_PREFIX)/libc" \
		install-static
	cflags=`$(RAS_MUSL_PKG_CONFIG) --cflags ras-libc` && \
	libs=`$(RAS_MUSL_PKG_CONFIG) --libs ras-libc` && \
	printf 'CFLAGS += %s\nLDFLAGS += %s\n' "$$$$cflags" "$$$$libs" >>$(HOST_BUILD_DIR)/config.mak
endef
Hooks/HostConfigure/Post += RasFixup/ConfigureMusl
