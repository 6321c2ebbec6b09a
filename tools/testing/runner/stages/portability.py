# SPDX-License-Identifier: GPL-2.0
"""libras for the CPUs and C libraries that Buildroot, OpenWrt and Yocto offer.

Debian has no C library for most of them, so each is built against headers alone.
"""

import re
import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from ..build import installed, upstream
from ..build.installed import output, require
from ..paths import CACHE, LIBRAS
from ..results import Report
from ..steps import JOBS, lock
from .libras_runs import OURS, Cases, Run

ARM, MIPS, MIPS_BE, SH = "arm-linux-gnueabi", "mipsel-linux-gnu", "mips-linux-gnu", "sh4-linux-gnu"
# By compiler and by musl's name for the architecture. CPUs that the compiler treats
# alike stand once. The first of each is also built with uClibc-ng.
CPUS = {
    (ARM, "arm"): [
        "-mcpu=arm926ej-s",
        "-mcpu=fa526",
        "-mcpu=arm920t -mthumb",
        "-mcpu=xscale -mbig-endian",
        "-mcpu=arm926ej-s -mfpu=vfp -mfloat-abi=softfp",
        "-mcpu=arm1136j-s",
        "-mcpu=arm1176jzf-s -mfloat-abi=hard",
        "-mcpu=mpcore -mthumb",
        "-mcpu=cortex-a9 -mthumb -mfloat-abi=softfp",
        "-mcpu=cortex-a53 -mfloat-abi=hard",
        "-mcpu=cortex-m4 -mthumb",
    ],
    (MIPS_BE, "mips"): [
        "-march=24kc -msoft-float -mips16",
        "-march=mips32",
        "-march=mips32r5 -mnan=2008",
        "-march=mips32r6",
        "-march=m14k -mmicromips",
    ],
    (MIPS, "mips"): ["-march=74kc -msoft-float", "-march=mips1 -mfp32"],
    (MIPS, "mipsn32"): ["-march=mips64r2 -mabi=n32"],
    (MIPS_BE, "mips64"): ["-march=octeon+ -mabi=64 -msoft-float", "-march=mips64r6 -mabi=64"],
    (SH, "sh"): ["-m4", "-m4a", "-m4-nofpu"],
}
UCLIBC_ARCHITECTURES = ("arm", "mips", "sh")
WORK = CACHE / "portability"


def musl_headers(arch: str) -> Path:
    prefix = WORK / f"musl-{arch}"
    if not (prefix / "include/wchar.h").exists():
        source = upstream.source("musl")
        prefix.mkdir(parents=True, exist_ok=True)
        settings = [f"srcdir={source}", f"ARCH={arch}", f"prefix={prefix}"]
        output("make", JOBS, "-f", source / "Makefile", *settings, "install-headers", cwd=prefix)
    return prefix / "include"


def uclibc_headers(triplet: str, arch: str) -> Path:
    """Its default configuration, which has neither <fenv.h> nor <sys/auxv.h>."""
    prefix = WORK / f"uclibc-{arch}"
    if not (prefix / "include/stdio.h").exists():
        tree = shutil.copytree(upstream.source("uclibc"), prefix / "source", dirs_exist_ok=True)
        make = ["make", JOBS, f"ARCH={arch}", f"CROSS_COMPILE={triplet}-"]
        make += [f"KERNEL_HEADERS=/usr/{triplet}/include", f"PREFIX={prefix}", "DEVEL_PREFIX=/"]
        for goal in ("defconfig", "install_headers"):
            output(*make, goal, cwd=tree)
    require(not list(prefix.glob("include/**/auxv.h")), "it has <sys/auxv.h> now")
    return prefix / "include"


def kernel_headers(triplet: str) -> Path:
    """Without glibc's, which lie beside them."""
    directory = WORK / f"linux-{triplet}"
    directory.mkdir(parents=True, exist_ok=True)
    for name in ("linux", "asm", "asm-generic"):
        if not (directory / name).exists():
            (directory / name).symlink_to(f"/usr/{triplet}/include/{name}")
    return directory


def builds(triplet: str, cpu: str, headers: Path) -> None:
    """It has each of libatomic's names, and leaves no atomic operation to another library."""
    objects = WORK / "objects"
    shutil.rmtree(objects, ignore_errors=True)
    search = f"-nostdinc -isystem {headers} -isystem {kernel_headers(triplet)} -iwithprefix include"
    make = ["make", JOBS, "-C", str(LIBRAS), f"O={objects}", f"CROSS_COMPILE={triplet}-"]
    make += [f"CPPFLAGS={search}", f"CFLAGS=-O1 -Werror {cpu}", "HOSTCXX=false"]
    output(*make, f"PREFIX={objects}/prefix", "install-static")
    symbols = output(f"{triplet}-nm", objects / "libras.a")
    left = re.findall(r" U (__(?:atomic|sync)_\w+_\d+)", symbols)
    require(not left, f"it calls {left}")
    wanted = libatomic_names(triplet) | {"ras_features", "ras_register", "InterlockedIncrement"}
    if "abi=n32" in cpu or "abi=64" in cpu:
        wanted |= {f"{name[:-1]}16" for name in wanted if name.endswith("_8")}
    missing = wanted - set(re.findall(r" [TW] (\w+)", symbols))
    require(not missing, f"it lacks {sorted(missing)[:5]}")


def libatomic_names(triplet: str) -> set[str]:
    listing = output(f"{triplet}-nm", "-D", f"/usr/{triplet}/lib/libatomic.so.1")
    return set(re.findall(r" [TWi] (\w*atomic\w+)", listing))


def run(report: Report) -> None:
    with (
        lock("portability"),
        report.row("host", "libras for other CPUs") as row,
        installed.checks(row, "portability") as checks,
    ):
        for (triplet, arch), cpus in CPUS.items():
            for cpu in cpus:
                with checks.named(f"{cpu} with musl"):
                    builds(triplet, cpu, musl_headers(arch))
            if arch in UCLIBC_ARCHITECTURES and triplet != MIPS_BE:
                with checks.named(f"{cpus[0]} with uClibc-ng"):
                    builds(triplet, cpus[0], uclibc_headers(triplet, arch))


class PlainCases(Cases):
    """The plain libatomic, on two CPUs."""

    purpose = "plain"

    def plain(self) -> Iterator[Run]:
        plain = installed.rebuilt(self.compiler, "armv7", "-march=armv7-a -mthumb")
        self.library_dirs = [plain.prefix / "lib"]
        # The programs are for ARMv5, so that they call the library for eight bytes.
        for name in ("counters", "rest_of_libatomic"):
            run = self.build(plain.inline_compiler(), name, f"{name}.c")
            yield replace(run, boots=[OURS], narrow="", wide="")

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        return [self.plain]
