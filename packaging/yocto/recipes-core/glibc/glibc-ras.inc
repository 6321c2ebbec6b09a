# SPDX-License-Identifier: GPL-2.0
# Patches glibc for restartable sequences. docs/yocto.rst says how to turn them on.

FILESEXTRAPATHS:append := ":${RAS_FIXUP_DIR}"
SRC_URI:append:class-target = " file://tools/glibc/patches/sites.patch"

python () {
    version = d.getVar("PV")
    if d.getVar("CLASSOVERRIDE") == "class-target" and not version.startswith("2.41"):
        raise bb.parse.SkipRecipe("the feature ras-libc needs glibc 2.41, and this is " + version)
}
