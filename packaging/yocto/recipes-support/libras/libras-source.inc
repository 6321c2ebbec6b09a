# SPDX-License-Identifier: GPL-2.0
# What a recipe needs to build libras and its plugin.

# GCC's plugin headers include those of GMP.
DEPENDS += "gmp-native"

FILESEXTRAPATHS:append := ":${RAS_FIXUP_DIR}"
SRC_URI += "\
    file://COPYING;subdir=libras \
    file://LICENSES;subdir=libras \
    file://VERSION;subdir=libras \
    file://include/uapi;subdir=libras \
    file://tools/gcc-plugin;subdir=libras \
    file://tools/lib/ras;subdir=libras \
"

LIBRAS_DIR = "${UNPACKDIR}/libras/tools/lib/ras"

export HOSTCXX = "${BUILD_CXX}"
export HOSTCXXFLAGS = "${BUILD_CXXFLAGS}"
export HOSTLDFLAGS = "${BUILD_LDFLAGS}"
export HOSTOBJCOPY = "${BUILD_OBJCOPY}"
