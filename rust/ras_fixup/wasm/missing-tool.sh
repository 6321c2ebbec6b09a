#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Names the first tool that is missing for building the core by way of
# WebAssembly, and prints nothing if there is none. Kconfig asks.

rustc=${RUSTC:-rustc}
oldest_minor=85

has() {
	command -v "$1" >/dev/null
}

minor_version() {
	$rustc --version | sed -n 's/^[^ ]* 1\.\([0-9]*\)\..*/\1/p'
}

if [ -f "$(dirname "$0")/ras_core_wasm.c_shipped" ]; then
	:
elif ! has "${rustc%% *}" || ! [ "$(minor_version)" -ge $oldest_minor ] 2>/dev/null; then
	echo "rustc 1.$oldest_minor or later"
elif ! [ -d "$($rustc --print target-libdir --target wasm32-unknown-unknown)" ]; then
	echo "rustc's target wasm32-unknown-unknown"
elif ! has "${WASM_LD:-wasm-ld}"; then
	echo "wasm-ld, from LLD"
elif ! has "${WASM2C:-wasm2c}" || ! has "${WASM2WAT:-wasm2wat}"; then
	echo "wasm2c and wasm2wat, from WABT"
elif ! has "${BINDGEN:-bindgen}"; then
	echo "bindgen"
fi
