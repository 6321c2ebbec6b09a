################################################################################
#
# ras-fixup
#
################################################################################

# SPDX-License-Identifier: GPL-2.0

# A kernel extension needs a package of its name. This one has only options.

define RAS_FIXUP_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_RAS_FIXUP)
	$(call KCONFIG_DISABLE_OPT,CONFIG_RAS_FIXUP_COUNT_RDHWR)
endef

# Kconfig silently drops an option that it does not offer.
define RAS_FIXUP_CHECK_KERNEL
	$(Q)grep -qx CONFIG_RAS_FIXUP=y $(@D)/.config || { \
		echo "This kernel does not offer CONFIG_RAS_FIXUP: see docs/buildroot.rst" >&2; \
		exit 1; \
	}
endef

ifeq ($(BR2_PACKAGE_RAS_FIXUP),y)
# check-package TypoInPackageVariable
LINUX_PRE_BUILD_HOOKS += RAS_FIXUP_CHECK_KERNEL
endif

$(eval $(generic-package))
