# SPDX-License-Identifier: GPL-2.0

# The checkout or unpacked release that this directory lies in.
RAS_FIXUP_TOPDIR = $(realpath $(BR2_EXTERNAL_RAS_FIXUP_PATH)/../..)

include $(sort $(wildcard $(BR2_EXTERNAL_RAS_FIXUP_PATH)/package/*/*.mk))

# Additions to Buildroot's own musl and glibc packages.
ifeq ($(BR2_RAS_FIXUP_LIBC),y)

define RAS_FIXUP_PATCH_MUSL
	$(APPLY_PATCHES) $(@D) $(RAS_FIXUP_TOPDIR)/tools/musl/patches sites.patch
endef
MUSL_POST_PATCH_HOOKS += RAS_FIXUP_PATCH_MUSL

RAS_FIXUP_MUSL_PKG_CONFIG = PKG_CONFIG_SYSROOT_DIR=/ \
	PKG_CONFIG_LIBDIR=$(@D)/ras/lib/pkgconfig $(PKG_CONFIG_HOST_BINARY)

# The first-stage compiler builds musl, and a plugin suits one compiler alone.
# So musl gets a libras of its own, which needs only musl's headers.
define RAS_FIXUP_CONFIGURE_MUSL
	$(TARGET_MAKE_ENV) $(MAKE) -C $(@D) includedir=$(@D)/ras/libc install-headers
	$(LIBRAS_MAKE_ENV) $(MAKE) -C $(RAS_FIXUP_TOPDIR)/tools/lib/ras \
		O=$(@D)/ras/build PREFIX=$(@D)/ras CPPFLAGS="-isystem $(@D)/ras/libc" \
		install-static
	cflags=$$($(RAS_FIXUP_MUSL_PKG_CONFIG) --cflags ras-libc) && \
	libs=$$($(RAS_FIXUP_MUSL_PKG_CONFIG) --libs ras-libc) && \
	printf 'CFLAGS += %s\nLDFLAGS += %s\n' "$$cflags" "$$libs" >>$(@D)/config.mak
endef
MUSL_POST_CONFIGURE_HOOKS += RAS_FIXUP_CONFIGURE_MUSL

# Buildroot has already made musl's rules, so the variable alone would not order the two.
MUSL_DEPENDENCIES += host-pkgconf
$(MUSL_TARGET_CONFIGURE): | host-pkgconf

define RAS_FIXUP_PATCH_GLIBC
	$(if $(filter 2.41 2.41-%,$(GLIBC_VERSION)),,
		$(error BR2_RAS_FIXUP_LIBC needs glibc 2.41, and this is $(GLIBC_VERSION)))
	$(APPLY_PATCHES) $(@D) $(RAS_FIXUP_TOPDIR)/tools/glibc/patches sites.patch
endef
GLIBC_POST_PATCH_HOOKS += RAS_FIXUP_PATCH_GLIBC

endif
