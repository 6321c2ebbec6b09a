#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Succeeds if the core can be built by way of WebAssembly. Kconfig asks.

set -e
rustc=${RUSTC:-rustc}

command -v "${WASM2C:-wasm2c}" >/dev/null
command -v "${WASM_LD:-wasm-ld}" >/dev/null
test -d "$($rustc --print target-libdir --target wasm32-unknown-unknown)"
