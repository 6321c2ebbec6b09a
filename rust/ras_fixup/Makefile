# SPDX-License-Identifier: GPL-2.0

ifdef CONFIG_RAS_FIXUP_WASM
obj-y += wasm/
else
obj-y += ras_core.o
obj-$(CONFIG_RAS_FIXUP_TST) += ras_tst.o
endif

subdir- += wasm
