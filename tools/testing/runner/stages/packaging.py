# SPDX-License-Identifier: GPL-2.0
"""The steps of the files in packaging/, run by small stand-ins for their build systems."""

import re
import shlex
import shutil
from collections.abc import Mapping
from pathlib import Path

from .. import boards
from ..build import checker, programs
from ..build.installed import Checks, attempt, checks, output, require
from ..paths import LINUX, REPO
from ..results import Report
from ..steps import JOBS, lock, output_of

PACKAGING = REPO / "packaging"
# One board, since each needs its own plugin. MIPS has the most to install.
BOARD = boards.board("mips32")
CC = f"{BOARD.cross_compile}gcc"
AR = f"{BOARD.cross_compile}ar"
VERSION = (REPO / "VERSION").read_text().strip()
RUNTIME = {"libras.so.1", f"libras.so.{VERSION}", "libras_start.so.1", "ras/libatomic.so.1"}
OPTIONS = {"CONFIG_RAS_FIXUP=y", "# CONFIG_RAS_FIXUP_COUNT_RDHWR is not set"}
NO_PATCHES = "make patches LINUX=x.y"
NOT_OFFERED = "does not offer CONFIG_RAS_FIXUP"
# The second applies only after the first.
PATCHES = {
    "0001-add.patch": "--- /dev/null\n+++ b/file\n@@ -0,0 +1 @@\n+first\n",
    "0002-change.patch": "--- a/file\n+++ b/file\n@@ -1 +1 @@\n-first\n+second\n",
}

BUILDROOT = f"""
BR2_EXTERNAL_RAS_FIXUP_PATH = {PACKAGING}/buildroot
BR2_PACKAGE_RAS_FIXUP = y
BR2_RAS_FIXUP_LIBC = y
BR2_LINUX_KERNEL_EXT_RAS_FIXUP_PATCH_DIR = $(CURDIR)/patches
STAGING_DIR = $(CURDIR)/staging
TARGET_DIR = $(CURDIR)/target
TARGET_CONFIGURE_OPTS = CC={CC} AR={AR} CFLAGS=-Os CPPFLAGS=-D_FILE_OFFSET_BITS=64
HOST_CXXFLAGS = -O1
INSTALL = install
PKG_CONFIG_HOST_BINARY = pkg-config
APPLY_PATCHES = sh -ec 'for p in $$2/$$3; do patch -F0 -p1 -d $$1 <$$p; done' -
KCONFIG_ENABLE_OPT = echo '$(1)=y' >>$(@D)/.config
KCONFIG_DISABLE_OPT = echo '\\# $(1) is not set' >>$(@D)/.config
qstrip = $(1)
include $(BR2_EXTERNAL_RAS_FIXUP_PATH)/external.mk
include $(BR2_EXTERNAL_RAS_FIXUP_PATH)/linux/linux-ext-ras-fixup.mk

$(CURDIR)/libras/installed:
	rsync -a $(LIBRAS_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS) $(LIBRAS_SITE)/ $(@D)
	cd $(@D) && ls $(LIBRAS_LICENSE_FILES) && test $(LIBRAS_VERSION) = {VERSION}
	+$(LIBRAS_BUILD_CMDS)
	+$(LIBRAS_INSTALL_STAGING_CMDS)
	$(LIBRAS_INSTALL_TARGET_CMDS)
$(CURDIR)/musl/configured:
	$($(MUSL_POST_PATCH_HOOKS))
	+$($(MUSL_POST_CONFIGURE_HOOKS))
$(CURDIR)/linux/patched:
	$(RAS_FIXUP_PREPARE_KERNEL)
$(CURDIR)/linux/configured:
	$(RAS_FIXUP_LINUX_CONFIG_FIXUPS)
$(CURDIR)/linux/checked:
	$($(LINUX_PRE_BUILD_HOOKS))
"""

OPENWRT_RULES = f"""
INCLUDE_DIR = $(TOPDIR)
CP = cp -fpR
INSTALL_DIR = install -d
TARGET_CONFIGURE_OPTS = CC={CC} AR={AR}
TARGET_CFLAGS = -Os -fno-plt -fstack-protector -D_FORTIFY_SOURCE=1 -Wl,-z,now
HOST_CXXFLAGS = -O1
PKG_CONFIG = $(TOPDIR)/pkg-config
KPATCH = sh -c 'patch -f -p1 -d $$$$1 <$$$$2/$$$$3' -
LINUX_DIR = $(TOPDIR)/linux
"""
OPENWRT_PACKAGE = """
PKG_BUILD_DIR = $(TOPDIR)/$(PKG_NAME)-$(PKG_VERSION)
PKG_INSTALL_DIR = $(PKG_BUILD_DIR)/ipkg-install
MAKE_VARS = CFLAGS="$(TARGET_CFLAGS)"
MAKE_FLAGS = $(TARGET_CONFIGURE_OPTS)

define BuildPackage
compile:: built
	$(call Package/$(1)/install,$(TOPDIR)/target)
endef

built:
	mkdir $(PKG_BUILD_DIR) $(TOPDIR)/staging
	$(Build/Prepare)
	cd $(PKG_BUILD_DIR) && ls $(PKG_LICENSE_FILES)
	$(MAKE_VARS) $(MAKE) -C $(PKG_BUILD_DIR)/$(MAKE_PATH) $(MAKE_FLAGS) \\
		DESTDIR=$(PKG_INSTALL_DIR) install
	$(call Build/InstallDev,$(TOPDIR)/staging)

define KernelPackage
$(KernelPackage/$(1))
options:
	@echo $$(KCONFIG)
compile:
	$(Build/Compile)
endef
"""
# OpenWrt expands a hook twice, as the eval does here.
OPENWRT_MUSL = f"""
include $(TOPDIR)/rules.mk
HOST_BUILD_DIR = $(TOPDIR)/musl
include {PACKAGING}/openwrt/musl.mk

define steps
configure:
	$(call $(Hooks/HostPrepare/Post))
	+$(call $(Hooks/HostConfigure/Post))
endef
$(eval $(steps))
"""


class Recipe:
    """As much of BitBake as plain variables and shell functions need."""

    def __init__(self, path: str, variables: Mapping[str, str]) -> None:
        self.variables = dict(variables)
        self.exported = ["CC", "AR", "CFLAGS"]
        self.functions: dict[str, str] = {}
        self.read(PACKAGING / "yocto" / path)

    def read(self, path: Path) -> None:
        text = path.read_text()
        for name in re.findall(r"^require (\S+)$", text, re.MULTILINE):
            self.read(PACKAGING / "yocto" / name if "/" in name else path.parent / name)
        assignment = r'^(export )?(\w+) (\+?)= "([^"]*)"$'
        for export, name, plus, value in re.findall(assignment, text, re.MULTILINE):
            before = f"{self.variables.get(name, '')} " if plus else ""
            self.variables[name] = before + value.replace("\\\n", "")
            self.exported += [name] if export else []
        function = r"^(\w+)(?::append)?\(\) \{\n(.*?)^\}$"
        self.functions |= re.findall(function, text, re.MULTILINE | re.DOTALL)

    def expand(self, text: str) -> str:
        def value(match: re.Match[str]) -> str:
            require(match[1] in self.variables, f"the stand-in for BitBake lacks {match[0]}")
            return self.expand(self.variables[match[1]])

        return re.sub(r"\$\{(\w+)\}", value, text)

    def unpack(self) -> None:
        for url in self.variables["SRC_URI"].split():
            name, _, subdir = url.removeprefix("file://").partition(";subdir=")
            if name.endswith(".patch"):
                output("patch", "-F0", "-p1", "-d", self.expand("${S}"), "-i", REPO / name)
            else:
                into = Path(self.variables["UNPACKDIR"], subdir)
                into.mkdir(exist_ok=True)
                output("cp", "-R", "--parents", name, into, cwd=REPO)

    def command(self, *tasks: str) -> list[str]:
        lines = [
            'oe_runmake() { make ${PARALLEL_MAKE} ${EXTRA_OEMAKE} "$@"; }',
            'bbfatal() { echo "$*"; exit 1; }',
            *(f'export {name}="${{{name}}}"' for name in self.exported),
            *(f"{name}() {{\n{body}}}" for name, body in self.functions.items()),
            "mkdir -p ${B}",
            "cd ${B}",
            *tasks,
        ]
        return ["sh", "-ec", self.expand("\n".join(lines))]


def write(directory: Path, files: Mapping[str, str]) -> None:
    directory.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (directory / name).write_text(text)


def files_in(directory: Path) -> set[str]:
    return {str(path.relative_to(directory)) for path in directory.rglob("*") if not path.is_dir()}


def refuses(message: str, *command: str | Path) -> None:
    done = attempt(*command)
    require(done.returncode and message in done.stdout, f"it does not refuse: {done.stdout}")


def link(root: Path, package: str, *options: str) -> Path:
    """As another package would. Options for pkg-config take the place of a sysroot."""
    search = {"PKG_CONFIG_LIBDIR": f"{root}/usr/lib/pkgconfig"}
    search |= {} if options else {"PKG_CONFIG_SYSROOT_DIR": str(root)}
    flags = shlex.split(output("pkg-config", *options, "--cflags", "--libs", package, env=search))
    program = root.parent / f"{root.name}-{package}"
    output(CC, "-O2", "-pthread", REPO / "examples/counter.c", *flags, "-o", program)
    return program


def check_sysroot(root: Path, *options: str) -> None:
    link(root, "ras", *options)
    for package in ("ras-inline", "ras-thread-pointer"):
        checker.check_sequences(link(root, package, *options))


def check_target(root: Path) -> None:
    found = files_in(root)
    require(found == {f"usr/lib/{name}" for name in RUNTIME}, f"the target has {sorted(found)}")


def check_musl(tree: Path) -> None:
    """One file shows that the flags arrive, and the stages of the C libraries do the rest."""
    require("RAS_LIBC" in (tree / "src/internal/atomic.h").read_text(), "it is not patched")
    locking = "obj/src/thread/pthread_mutex_trylock.lo"
    output("make", "-C", tree, locking)
    require(checker.sites(tree / locking), "a mutex has no site")
    commands = output("make", "-C", tree, "--dry-run", "lib/libc.so")
    require(re.search(r"-lras_libc\b.*-shared", commands), "the link lacks our libraries")


def buildroot(check: Checks, top: Path) -> None:
    write(top, {"Makefile": BUILDROOT})
    make = ["make", JOBS, "-C", str(top)]
    with check.named("libras"):
        output(*make, top / "libras/installed")
        check_target(top / "target")
        check_sysroot(top / "staging")
    with check.named("musl"):
        output(*make, top / "musl/configured")
        check_musl(top / "musl")
    with check.named("kernel patches"):
        write(top / "linux", {".config": ""})
        refuses(NO_PATCHES, *make, top / "linux/patched")
        write(top / "patches", PATCHES)
        output(*make, top / "linux/patched")
        require((top / "linux/file").read_text() == "second\n", "they are not applied")
    with check.named("kernel options"):
        refuses(NOT_OFFERED, *make, top / "linux/checked")
        output(*make, top / "linux/configured")
        output(*make, top / "linux/checked")
        config = (top / "linux/.config").read_text()
        require(set(config.splitlines()) == OPTIONS, f"they are {config}")


def openwrt(check: Checks, top: Path) -> None:
    write(top, {"rules.mk": OPENWRT_RULES, "package.mk": OPENWRT_PACKAGE, "kernel.mk": ""})
    write(top, {"Makefile": OPENWRT_MUSL})
    (top / "pkg-config.real").symlink_to("/usr/bin/pkg-config")
    feed = PACKAGING / "openwrt"
    make = ["make", JOBS, "--silent", f"TOPDIR={top}", "-C"]
    with check.named("libras"):
        output(*make, feed / "libras", "compile")
        require((top / f"libras-{VERSION}").is_dir(), "it has another version")
        check_target(top / "target")
        check_sysroot(top / "staging", f"--define-variable=prefix={top}/staging/usr")
    with check.named("musl"):
        output(*make, top, "configure")
        check_musl(top / "musl")
    with check.named("kernel patches"):
        # A copy of the script takes its patches from the tree that the copy lies in.
        script = shutil.copytree(feed, top / "tree/packaging/openwrt") / "add-kernel-patches"
        target = top / "patches-6.12"
        write(target, {"999-theirs.patch": "", "9999-ras-0003-earlier.patch": ""})
        refuses(NO_PATCHES, script, target)
        require(len(files_in(target)) == 2, "a refusal deletes patches")
        write(top / "tree/build/patches", PATCHES)
        refuses("not a directory", script, top / "patches-6.1")
        output(script, target)
        names = sorted(files_in(target))
        require(names == ["999-theirs.patch", *(f"9999-ras-{n}" for n in PATCHES)], str(names))
    with check.named("kernel options"):
        options = output(*make, feed / "ras-fixup", "options").split()
        require({"CONFIG_RAS_FIXUP=y", "CONFIG_RAS_FIXUP_COUNT_RDHWR=n"} < {*options}, str(options))
        write(top / "linux", {".config": ""})
        refuses(NOT_OFFERED, *make, feed / "ras-fixup", "compile")
        write(top / "linux", {".config": "CONFIG_RAS_FIXUP=y\n"})
        output(*make, feed / "ras-fixup", "compile")


def yocto(check: Checks, top: Path) -> None:
    variables = {
        **{name: str(top) for name in ("WORKDIR", "UNPACKDIR")},
        **{"D": f"{top}/image", "SYSROOT_DESTDIR": f"{top}/sysroot"},
        **{"prefix": "/usr", "libdir": "/usr/lib", "includedir": "/usr/include"},
        **{"CC": f"{CC} -march=mips32r2", "AR": AR, "CFLAGS": "-O2"},
        **{"HOST_PREFIX": BOARD.cross_compile, "PARALLEL_MAKE": JOBS, "EXTRA_OEMAKE": ""},
        **{"BUILD_CXX": "$HOSTCXX", "BUILD_CXXFLAGS": "-O1", "BUILD_LDFLAGS": ""},
        "BUILD_OBJCOPY": "objcopy",
    }
    with check.named("libras"):
        recipe = Recipe("recipes-support/libras/libras.bb", variables)
        recipe.unpack()
        sums = re.findall(r"file://(\S+);md5=(\w+)", recipe.variables["LIC_FILES_CHKSUM"])
        listed = "".join(f"{digest}  {name}\n" for name, digest in sums)
        output("md5sum", "--check", text=listed, cwd=top / "libras")
        stage = ["cp -al ${D} ${SYSROOT_DESTDIR}", recipe.variables["SYSROOT_PREPROCESS_FUNCS"]]
        output(*recipe.command("do_configure", "do_compile", "do_install", *stage))
        check_sysroot(top / "sysroot")
    with check.named("packages"):
        found = files_in(top / "image/usr/lib")
        require(found > RUNTIME and "ras/gcc-plugin.so" not in found, f"they have {sorted(found)}")
        named = attempt("grep", "-rlIe", top, "-e", "-fplugin", top / "image").stdout
        require(not named, f"these name the build machine's files: {named}")
        link(top / "image", "ras-inline")
    with check.named("musl"):
        musl = {name: f"{top}/musl" for name in ("S", "B")}
        recipe = Recipe("recipes-core/musl/musl-ras.inc", variables | musl)
        recipe.unpack()
        output(*recipe.command("do_configure"))
        check_musl(top / "musl")
    with check.named("kernel options"):
        kernel = variables | {"S": str(kernel_tree()), "B": f"{top}/linux"}
        write(top / "linux", {".config": "CONFIG_RAS_FIXUP_COUNT_RDHWR=y\n"})
        name = "classes-recipe/ras_fixup.bbclass"
        output(*Recipe(name, kernel | {"KERNEL_CONFIG_COMMAND": ":"}).command("do_configure"))
        config = (top / "linux/.config").read_text()
        require(set(config.splitlines()) == OPTIONS, f"they are {config}")
        drops = Recipe(name, kernel | {"KERNEL_CONFIG_COMMAND": ": >.config"})
        refuses(NOT_OFFERED, *drops.command("do_configure"))


def kernel_tree() -> Path:
    """For its scripts/config."""
    return Path(output_of(REPO / "scripts/fetch-kernel", LINUX))


def configured_musl(tree: Path) -> Path:
    fetch = '. "$0"; fetch_source musl; unpack_source musl "$1"'
    output("bash", "-ec", fetch, REPO / "scripts/libc-common.sh", tree)
    output("./configure", f"--target={BOARD.cross_compile[:-1]}", f"CC={CC}", cwd=tree)
    return tree


def run(report: Report) -> None:
    with lock("packaging"):
        shutil.rmtree(programs.directory(BOARD, "packaging"))
        directory = programs.directory(BOARD, "packaging")
        musl = configured_musl(directory / "musl")
        for system in (buildroot, openwrt, yocto):
            name = system.__name__
            shutil.copytree(musl, directory / name / "musl", symlinks=True)
            with report.row(name, "packaging") as row, checks(row, f"packaging-{name}") as check:
                system(check, directory / name)
