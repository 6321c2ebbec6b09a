# SPDX-License-Identifier: GPL-2.0

include $(TOPDIR)/rules.mk
include $(INCLUDE_DIR)/kernel.mk

PKG_NAME:=ras-fixup
PKG_RELEASE:=1
PKG_LICENSE:=GPL-2.0-only

include $(INCLUDE_DIR)/package.mk

# The name without a value turns the option off while this package is not selected.
define KernelPackage/ras-fixup
  SUBMENU:=Other modules
  TITLE:=Restartable atomic sequences
  DEPENDS:=@(arm||armeb||mips||mipsel)
  KCONFIG:= \
	CONFIG_RAS_FIXUP \
	CONFIG_RAS_FIXUP=y \
	CONFIG_RAS_FIXUP_COUNT_RDHWR=n \
	CONFIG_RAS_FIXUP_DEBUG=n
endef

define KernelPackage/ras-fixup/description
  Builds ras_fixup into the kernel, which gives programs fast atomic
  operations. The target needs our patches first: see docs/openwrt.rst.
endef

# Kconfig silently drops an option that it does not offer.
define Build/Compile
	grep -qx CONFIG_RAS_FIXUP=y $(LINUX_DIR)/.config || { \
		echo "This kernel does not offer CONFIG_RAS_FIXUP: see docs/openwrt.rst" >&2; \
		exit 1; \
	}
endef

$(eval $(call KernelPackage,ras-fixup))
