################################################################################
#
# libras
#
################################################################################

# SPDX-License-Identifier: GPL-2.0

LIBRAS_VERSION = $(file <$(RAS_FIXUP_TOPDIR)/VERSION)
LIBRAS_SITE = $(RAS_FIXUP_TOPDIR)
LIBRAS_SITE_METHOD = local
LIBRAS_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = \
	$(addprefix --include=/,COPYING LICENSES VERSION include tools) --exclude='/*'
LIBRAS_LICENSE = GPL-2.0 or MIT
LIBRAS_LICENSE_FILES = COPYING LICENSES/GPL-2.0 LICENSES/MIT
LIBRAS_INSTALL_STAGING = YES
# GCC's plugin headers include those of GMP.
LIBRAS_DEPENDENCIES = host-gmp

LIBRAS_MAKE_ENV = \
	$(TARGET_CONFIGURE_OPTS) \
	HOSTCXX="$(HOSTCXX)" \
	HOSTCXXFLAGS="$(HOST_CXXFLAGS)" \
	HOSTLDFLAGS="$(HOST_LDFLAGS)"
LIBRAS_MAKE_OPTS = -C $(@D)/tools/lib/ras O=$(@D)/build PREFIX=/usr

ifeq ($(BR2_STATIC_LIBS),y)
# No other goal leaves out the shared libraries, so this one builds too.
LIBRAS_INSTALL_GOAL = install-static
LIBRAS_INSTALL_TARGET = NO
else
LIBRAS_INSTALL_GOAL = install

define LIBRAS_BUILD_CMDS
	$(LIBRAS_MAKE_ENV) $(MAKE) $(LIBRAS_MAKE_OPTS)
endef
endif

define LIBRAS_INSTALL_STAGING_CMDS
	$(LIBRAS_MAKE_ENV) $(MAKE) $(LIBRAS_MAKE_OPTS) DESTDIR=$(STAGING_DIR) $(LIBRAS_INSTALL_GOAL)
endef

# The rest is for the build machine, as the plugin is.
define LIBRAS_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 0755 $(@D)/build/ras/libatomic.so.1 $(TARGET_DIR)/usr/lib/ras/libatomic.so.1
	cp -dpf $(@D)/build/libras*.so.* $(TARGET_DIR)/usr/lib
endef

$(eval $(generic-package))
