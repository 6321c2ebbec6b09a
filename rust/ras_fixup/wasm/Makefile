# SPDX-License-Identifier: GPL-2.0
#
# The core for kernels without CONFIG_RUST:
# Rust -> WebAssembly -> C -> the kernel's own compiler.

WASM_LD ?= wasm-ld
WASM2C ?= wasm2c

obj-y += ras_core_wasm.o
targets += ras_core.wasm ras_core_wasm.c
ccflags-y += -I$(src)

# SuperH's code is small anyway, and it can least afford a slower search, such
# as one whose steps are scattered.
ifdef CONFIG_SUPERH
ccflags-y += -fno-reorder-blocks
else
ccflags-y += -Os
endif

check_compiler = $(if $(CONFIG_SUPERH),$(CONFIG_SHELL) $(src)/check-sh-compiler.sh $(CC);)

ifneq ($(wildcard $(src)/ras_core_wasm.c_shipped),)

# The C came with the tree. It must still match the Rust beside it.
quiet_cmd_ship = COPY    $@
      cmd_ship = $(check_compiler) $(CONFIG_SHELL) $(src)/sources.sh --check $< && cat $< > $@

$(obj)/ras_core_wasm.c: $(src)/ras_core_wasm.c_shipped \
	$(addprefix $(srctree)/,$(shell $(CONFIG_SHELL) $(src)/sources.sh --list)) FORCE
	$(call if_changed,ship)

else

# rustc-flags inlines everything, which keeps all values in locals, so that no
# memory is needed. Overflow checks are on to prove that none can fail.
quiet_cmd_rustc_wasm = $(RUSTC_OR_CLIPPY_QUIET) W $@
      cmd_rustc_wasm = $(RUSTC_OR_CLIPPY) $(filter-out --edition=%,$(rust_common_flags)) \
	@$(src)/rustc-flags -Clinker=$(WASM_LD) $(if $(CONFIG_WERROR),-Dwarnings) \
	--out-dir $(dir $@) --emit=dep-info=$(depfile) --emit=link=$@ $<

$(obj)/ras_core.wasm: $(src)/../ras_core.rs $(src)/rustc-flags FORCE
	+$(call if_changed_dep,rustc_wasm)

quiet_cmd_wasm_to_c = WASM2C  $@
      cmd_wasm_to_c = $(check_compiler) $(CONFIG_SHELL) $(src)/wasm-to-c.sh $(WASM2C) $< > $@

$(obj)/ras_core_wasm.c: $(obj)/ras_core.wasm $(src)/wasm-to-c.sh FORCE
	$(call if_changed,wasm_to_c)

endif
