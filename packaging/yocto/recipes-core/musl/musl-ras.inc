# SPDX-License-Identifier: GPL-2.0
# Builds musl with restartable sequences.

require recipes-support/libras/libras-source.inc

inherit pkgconfig

SRC_URI += "file://tools/musl/patches/sites.patch"

# The recipe libras depends on musl. So musl gets a libras of its own, which needs
# only musl's headers.
do_configure:append() {
    oe_runmake includedir=${B}/ras/libc install-headers
    oe_runmake -C ${LIBRAS_DIR} O=${B}/ras/build PREFIX=${B}/ras CROSS_COMPILE= \
        CPPFLAGS="-isystem ${B}/ras/libc" install-static
    export PKG_CONFIG_PATH=${B}/ras/lib/pkgconfig PKG_CONFIG_SYSROOT_DIR=/
    cflags=$(pkg-config --cflags ras-libc)
    libs=$(pkg-config --libs ras-libc)
    # Otherwise the debug information would hold the plugin's path.
    echo "CFLAGS += $cflags -gno-record-gcc-switches" >>${B}/config.mak
    echo "LDFLAGS += $libs" >>${B}/config.mak
}
