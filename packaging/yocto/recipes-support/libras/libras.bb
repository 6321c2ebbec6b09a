# SPDX-License-Identifier: GPL-2.0

SUMMARY = "Atomic operations as restartable sequences"
DESCRIPTION = "A libatomic made of restartable sequences, and the GCC plugin that puts such \
sequences inline. A recipe uses them through pkg-config, as ras or ras-inline."
SECTION = "libs"
LICENSE = "GPL-2.0-only | MIT"
LIC_FILES_CHKSUM = "\
    file://LICENSES/GPL-2.0;md5=b234ee4d69f5fce4486a80fdaf4a4263 \
    file://LICENSES/MIT;md5=cf68bc2618a0bd685f1eb7f67b8f5ab6 \
"

require libras-source.inc

def libras_version(d):
    path = d.expand("${RAS_FIXUP_DIR}/VERSION")
    bb.parse.mark_dependency(d, path)
    with open(path) as file:
        return file.read().strip()

PV := "${@libras_version(d)}"

S = "${UNPACKDIR}/libras"
B = "${WORKDIR}/build"

COMPATIBLE_HOST = "(arm|mips|sh).*-linux"

EXTRA_OEMAKE = "-C ${LIBRAS_DIR} O=${B} PREFIX=${prefix} LIBDIR=${libdir} INCLUDEDIR=${includedir}"

# The plugin runs on the build machine, so other kinds of machine cannot share the result.
LIBRAS_BUILD_ARCH := "${BUILD_ARCH}"
do_compile[vardeps] += "LIBRAS_BUILD_ARCH"

do_configure[cleandirs] = "${B}"
do_configure() {
    :
}

do_compile() {
    oe_runmake
}

libras_install() {
    destination=$1
    shift
    oe_runmake install DESTDIR=$destination "$@"
    # It names the assembler by a path in this recipe's sysroot.
    if [ -f $destination${libdir}/ras/as ]; then
        sed -i "s|'$(${CC} -print-prog-name=as)'|${HOST_PREFIX}as|" $destination${libdir}/ras/as
    fi
}

# The plugin suits gcc-cross alone. So other recipes get it, and the packages, which
# go to the target and into SDKs, get a ras-inline that does without.
do_install[cleandirs] += "${B}/with-plugin"
do_install() {
    libras_install ${B}/with-plugin
    libras_install ${D} HOSTCXX=false
}

SYSROOT_PREPROCESS_FUNCS += "libras_stage_plugin"
libras_stage_plugin() {
    cp -R --remove-destination ${B}/with-plugin${libdir}/. ${SYSROOT_DESTDIR}${libdir}
}

PACKAGES =+ "${PN}-libatomic"
FILES:${PN}-libatomic = "${libdir}/ras/libatomic.so.1"
FILES:${PN}-dev += "${libdir}/ras"
# Dynamic programs need some of the archives there too.
INSANE_SKIP:${PN}-dev += "staticdev"
# Other packages must go on depending on GCC's library of this name.
PRIVATE_LIBS = "libatomic.so.1"
DEBIAN_NOAUTONAME:${PN}-libatomic = "1"
