#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# usage: wasm-to-c.sh WASM2C MODULE.wasm > OUTPUT.c
#
# Keeps the module's own functions from wasm2c's output, all static, and drops
# its runtime. runtime.h stands in for that, and edge.c calls the functions.

set -e
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
${WASM2WAT:-wasm2wat} -o "$work/core.wat" "$2"
stack_size=$(awk -f "$(dirname "$0")/check-module.awk" "$work/core.wat")
$1 --module-name=ras -o "$work/core.c" "$2"

echo "/* Generated from the Rust core. */"
echo "#define RAS_WASM_STACK_SIZE $stack_size"
awk '
/^#if WASM_RT_USE_SEGUE/, /^#endif/ { next }
{
	gsub(/w2c_ras\*/, "struct ras_instance *")
	gsub(/instance->w2c_g0/, "instance->stack_pointer")
	gsub(/&instance->w2c_memory, |instance->w2c_env_instance(, )?/, "")
}
/^static (u32|u64|void) w2c_ras_.*;$/ { print }
/^(static )?(u32|u64|void) w2c_ras_.*[{]$/ {
	copying = 1
	sub(/^(static )?/, "static __maybe_unused ")
}
copying { print }
/^}/ { copying = 0 }
' "$work/core.c"
