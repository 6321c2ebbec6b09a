# SPDX-License-Identifier: GPL-2.0

include $(TOPDIR)/rules.mk
include ../tree.mk

PKG_NAME:=libras
PKG_VERSION:=$(shell cat $(RAS_FIXUP_DIR)/VERSION)
PKG_RELEASE:=1

PKG_LICENSE:=GPL-2.0-only OR MIT
PKG_LICENSE_FILES:=COPYING LICENSES/GPL-2.0 LICENSES/MIT

LIBRAS_SOURCES:=COPYING LICENSES VERSION include/uapi tools/gcc-plugin tools/lib/ras
PKG_FILE_DEPENDS:=$(addprefix $(RAS_FIXUP_DIR)/,$(LIBRAS_SOURCES))

PKG_BUILD_FLAGS:=no-lto no-mips16 no-mold
PKG_BUILD_PARALLEL:=1
PKG_INSTALL:=1

include $(INCLUDE_DIR)/package.mk

define Package/libras/Default
  SECTION:=libs
  CATEGORY:=Libraries
  TITLE:=Atomic operations as restartable sequences
  DEPENDS:=@(arm||armeb||mips||mipsel||mips64||mips64el)
endef

define Package/libras
  $(call Package/libras/Default)
  ABI_VERSION:=1
endef

define Package/libras/description
  A libatomic made of restartable sequences. A package uses it through
  pkg-config, as "ras" or "ras-inline".
endef

define Package/libras-libatomic
  $(call Package/libras/Default)
  TITLE+= (as libatomic)
endef

define Package/libras-libatomic/description
  Stands in for GCC's libatomic in a program that is started with
  LD_LIBRARY_PATH=/usr/lib/ras.
endef

MAKE_PATH:=tools/lib/ras
MAKE_VARS += $(LIBRAS_HOST_VARS)
MAKE_FLAGS += O=$(PKG_BUILD_DIR)/build PREFIX=/usr

define Build/Prepare
	cd $(RAS_FIXUP_DIR) && $(CP) --parents $(LIBRAS_SOURCES) $(PKG_BUILD_DIR)
endef

define Build/InstallDev
	$(CP) $(PKG_INSTALL_DIR)/usr $(1)/
endef

define Package/libras/install
	$(INSTALL_DIR) $(1)/usr/lib
	$(CP) $(PKG_INSTALL_DIR)/usr/lib/libras*.so.* $(1)/usr/lib/
endef

define Package/libras-libatomic/install
	$(INSTALL_DIR) $(1)/usr/lib/ras
	$(CP) $(PKG_INSTALL_DIR)/usr/lib/ras/libatomic.so.1 $(1)/usr/lib/ras/
endef

$(eval $(call BuildPackage,libras))
$(eval $(call BuildPackage,libras-libatomic))
