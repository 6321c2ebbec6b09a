################################################################################
#
# ras-fixup
#
################################################################################

# SPDX-License-Identifier: GPL-2.0

LINUX_EXTENSIONS += ras-fixup

RAS_FIXUP_PATCH_DIR = $(call qstrip,$(BR2_LINUX_KERNEL_EXT_RAS_FIXUP_PATCH_DIR))

define RAS_FIXUP_PREPARE_KERNEL
	$(if $(wildcard $(RAS_FIXUP_PATCH_DIR)/*.patch),,
		$(error $(RAS_FIXUP_PATCH_DIR) has no patches: \
			run "make patches LINUX=x.y" in $(RAS_FIXUP_TOPDIR)))
	$(APPLY_PATCHES) $(@D) $(RAS_FIXUP_PATCH_DIR) \*.patch
endef
