# SPDX-License-Identifier: GPL-2.0
#
# The core for architectures that rustc cannot target:
# Rust -> WebAssembly -> C -> the kernel's own compiler.

WASM_LD ?= wasm-ld
WASM2C ?= wasm2c

obj-y += ras_core_wasm.o
targets += ras_core.wasm ras_core_wasm.c
ccflags-y += -I$(src)

# Inlining everything keeps all values in locals, so that no memory is needed.
# Overflow checks are on to prove that none can fail.
wasm_flags := --target=wasm32-unknown-unknown --crate-type=cdylib \
	-Zcrate-attr=no_std -Clinker=$(WASM_LD) -Cpanic=abort -Cstrip=symbols \
	-Copt-level=3 -Ccodegen-units=1 -Coverflow-checks=y -Cdebug-assertions=n \
	-Cllvm-args=-inline-threshold=100000 -Clink-arg=--allow-undefined \
	$(if $(CONFIG_WERROR),-Dwarnings) @$(objtree)/include/generated/rustc_cfg

quiet_cmd_rustc_wasm = $(RUSTC_OR_CLIPPY_QUIET) W $@
      cmd_rustc_wasm = $(RUSTC_OR_CLIPPY) $(rust_common_flags) $(wasm_flags) \
	--out-dir $(dir $@) --emit=dep-info=$(depfile) --emit=link=$@ $<

$(obj)/ras_core.wasm: $(src)/../ras_core.rs FORCE
	+$(call if_changed_dep,rustc_wasm)

quiet_cmd_wasm_to_c = WASM2C  $@
      cmd_wasm_to_c = $(if $(CONFIG_SUPERH),$(CONFIG_SHELL) $(src)/check-sh-compiler.sh $(CC);) \
	$(CONFIG_SHELL) $(src)/wasm-to-c.sh $(WASM2C) $< > $@

$(obj)/ras_core_wasm.c: $(obj)/ras_core.wasm $(src)/wasm-to-c.sh FORCE
	$(call if_changed,wasm_to_c)
