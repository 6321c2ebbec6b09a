# SPDX-License-Identifier: GPL-2.0
# Gives a kernel recipe the patches and options of ras_fixup.

RAS_FIXUP_PATCH_DIR ?= "${RAS_FIXUP_DIR}/build/patches"

FILESEXTRAPATHS:prepend = "${RAS_FIXUP_PATCH_DIR}:"

python () {
    directory = d.getVar("RAS_FIXUP_PATCH_DIR")
    bb.parse.mark_dependency(d, directory)
    names = os.listdir(directory) if os.path.isdir(directory) else []
    patches = sorted(name for name in names if name.endswith(".patch"))
    if not patches:
        raise bb.parse.SkipRecipe(d.expand(
            '${RAS_FIXUP_PATCH_DIR} has no patches: '
            'run "make patches LINUX=x.y" in ${RAS_FIXUP_DIR}'))
    d.appendVar("SRC_URI", "".join(" file://" + name for name in patches))
}

# A .cfg fragment would do only for the recipes that inherit kernel-yocto.
do_configure:append() {
    ${S}/scripts/config --file ${B}/.config --enable RAS_FIXUP --disable RAS_FIXUP_COUNT_RDHWR
    ${KERNEL_CONFIG_COMMAND}
    grep -qx CONFIG_RAS_FIXUP=y ${B}/.config ||
        bbfatal "This kernel does not offer CONFIG_RAS_FIXUP: see docs/yocto.rst"
}
