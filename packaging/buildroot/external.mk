# SPDX-License-Identifier: GPL-2.0

# The checkout or unpacked release that this directory lies in.
RAS_FIXUP_TOPDIR = $(realpath $(BR2_EXTERNAL_RAS_FIXUP_PATH)/../..)

include $(sort $(wildcard $(BR2_EXTERNAL_RAS_FIXUP_PATH)/package/*/*.mk))
include $(BR2_EXTERNAL_RAS_FIXUP_PATH)/libc.mk
