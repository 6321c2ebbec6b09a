#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# usage: bindgen.sh [CLANG_OPTION...] > OUTPUT.rs
#
# The bindings of <linux/ras_core.h> alone, under the names that they have in
# the kernel crate.

here=$(dirname "$0")
exec ${BINDGEN:-bindgen} "$here/../../../include/linux/ras_core.h" \
	--use-core --with-derive-default --no-layout-tests --no-doc-comments --no-debug '.*' \
	--formatter none -- -fvisibility=default -nostdinc \
	-I"$here/include" -I"$here/../../../include" "$@"
