# SPDX-License-Identifier: GPL-2.0
#
# The core for kernels without CONFIG_RUST:
# Rust -> WebAssembly -> C -> the kernel's own compiler.

WASM_LD ?= wasm-ld
WASM2C ?= wasm2c

obj-y += edge.o
targets += bindings_generated.rs ras_core.wasm ras_core_wasm.c
ccflags-y += -I$(obj)

$(obj)/edge.o: $(obj)/ras_core_wasm.c

check_compiler = $(if $(CONFIG_SUPERH),$(CONFIG_SHELL) $(src)/check-sh-compiler.sh $(CC);)

ifneq ($(wildcard $(src)/ras_core_wasm.c_shipped),)

# The C came with the tree. It must still match the Rust beside it.
quiet_cmd_ship = COPY    $@
      cmd_ship = $(check_compiler) $(CONFIG_SHELL) $(src)/sources.sh --check $< && cat $< > $@

$(obj)/ras_core_wasm.c: $(src)/ras_core_wasm.c_shipped \
	$(addprefix $(srctree)/,$(shell $(CONFIG_SHELL) $(src)/sources.sh --list)) FORCE
	$(call if_changed,ship)

else

quiet_cmd_bindings = BINDGEN $@
      cmd_bindings = $(CONFIG_SHELL) $< --target=wasm32 > $@

$(obj)/bindings_generated.rs: $(src)/bindgen.sh $(srctree)/include/linux/ras_core.h \
	$(srctree)/include/uapi/linux/ras_fixup.h FORCE
	$(call if_changed,bindings)

# rustc-flags turns overflow checks on, to prove that none can fail.
quiet_cmd_rustc_wasm = $(RUSTC_OR_CLIPPY_QUIET) W $@
      cmd_rustc_wasm = RAS_BINDINGS=$(abspath $(obj)/bindings_generated.rs) \
	$(RUSTC_OR_CLIPPY) $(filter-out --edition=%,$(rust_common_flags)) \
	@$(src)/rustc-flags -Clinker=$(WASM_LD) $(if $(CONFIG_WERROR),-Dwarnings) \
	--out-dir $(dir $@) --emit=dep-info=$(depfile) --emit=link=$@ $<

$(obj)/ras_core.wasm: $(src)/../ras_core.rs $(src)/rustc-flags $(obj)/bindings_generated.rs FORCE
	+$(call if_changed_dep,rustc_wasm)

quiet_cmd_wasm_to_c = WASM2C  $@
      cmd_wasm_to_c = $(check_compiler) $(CONFIG_SHELL) $(src)/wasm-to-c.sh $(WASM2C) $< > $@

$(obj)/ras_core_wasm.c: $(obj)/ras_core.wasm $(src)/wasm-to-c.sh $(src)/check-module.awk FORCE
	$(call if_changed,wasm_to_c)

endif
