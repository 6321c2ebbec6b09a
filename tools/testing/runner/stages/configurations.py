# SPDX-License-Identifier: GPL-2.0
"""Checks on what a configuration builds, and on what Kconfig offers."""

import dataclasses
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from .. import guest
from ..boards import Variant
from ..build import kernel, programs
from ..build.kernel import Kernel
from ..paths import LINUX, REPO, SELFTESTS
from ..results import Report
from ..steps import JOBS, Command, output_of, step

# Settings that are added to a board's, and the option that must then be off.
NOT_OFFERED = [
    ("sh4", "# CONFIG_MMU is not set", "CONFIG_RAS_FIXUP"),
    ("armv5", "# CONFIG_MMU is not set", "CONFIG_RAS_FIXUP"),
    ("mips32", "CONFIG_CPU_MIPS64_R1=y\nCONFIG_64BIT=y", "CONFIG_RAS_FIXUP"),
    ("mips32", "CONFIG_CPU_MIPS32_R2=y\nCONFIG_MIPS_MT_SMP=y", "CONFIG_RAS_FIXUP_SEQUENCES"),
    ("armv7-smp", "CONFIG_SMP=y", "CONFIG_RAS_FIXUP_SEQUENCES"),
]


def has_stock_fixup(built: Kernel) -> bool:
    """In the entry code: ARM's out-of-line fixup, or SuperH's read of the saved r0."""
    entry, sign = {
        "arm": ("arch/arm/kernel/entry-armv.o", "kuser_cmpxchg64_fixup"),
        "sh": ("arch/sh/kernel/cpu/sh3/entry.o", "r0_bank"),
    }[built.board.arch]
    return sign in output_of(f"{built.board.cross_compile}objdump", "-d", built.build_dir / entry)


def stock_fixup_is_gone(report: Report, built: Kernel) -> None:
    with report.row(built, "the stock fixup is gone") as row:
        row.expect(not has_stock_fixup(built), "it is still in the entry code")


def option_off(report: Report, board: str) -> None:
    with report.row(board, "with the option off") as row:
        built = kernel.built(board, "off")
        program = programs.build(built.board, "counter", [REPO / "examples/counter.c"])
        job = guest.Job(program)
        guest.run(built, [job], "off").require_clean()
        row.expect(job.status == 0, f"the example {job.ending()}")
        symbols = (built.build_dir / "System.map").read_text()
        row.expect(" ras_" not in symbols, "the kernel has ras_ symbols")
        if built.board.arch != "mips":
            row.expect(has_stock_fixup(built), "the stock fixup is missing")


def builds(report: Report, board: str, variant: str) -> None:
    with report.row(board, f"{variant} builds") as row:
        symbols = (kernel.built(board, variant).build_dir / "System.map").read_text()
        row.expect(" ras_core_check_call" in symbols, "the core is not in the kernel")


def not_offered(report: Report) -> None:
    with report.row("Kconfig", "offers nothing unsupported") as row:
        for board, extra, option in NOT_OFFERED:
            with tempfile.TemporaryDirectory() as directory:
                probe = dataclasses.replace(kernel.kernel(board, "lean"), build_dir=Path(directory))
                asked = kernel.settings(extra)
                wanted = probe.wanted_config() | asked
                # A choice takes the last of its members that is set.
                fragment = probe.write_fragment(
                    {k: v for k, v in wanted.items() if k not in asked} | asked
                )
                make = probe.make(f"KCONFIG_ALLCONFIG={fragment}", "allnoconfig")
                step(f"configuring {board} with {' '.join(asked)}", "config-probe", make)
                got = probe.config()
                took = all(got.get(name, "") == value for name, value in asked.items())
                row.expect(took and not got.get(option), f"{option} on {board} with {extra!r}")


def architectures(patch: Path) -> list[str]:
    """Those whose files it changes. Generic code goes to the one that is quickest to build."""
    return re.findall(r"^\+\+\+ b/arch/(\w+)/", patch.read_text(), re.MULTILINE) or ["sh"]


def offer_option_early(tree: Path, arch: str) -> str:
    """Or no generic patch would be compiled until an architecture's came. Gives a make argument."""
    kconfig = tree / "Kconfig"
    text = kconfig.read_text()
    kconfig.unlink()
    kconfig.write_text(f"{text}\nconfig HAVE_RAS_FIXUP\n\tdef_bool y\n")
    return f"KCPPFLAGS=-I{REPO}/arch/{arch}/include"


def each_patch_builds(report: Report, board: str) -> None:
    """With as much of the feature switched on as exists at that point, and its selftests."""
    lean = kernel.kernel(board, "lean")
    configs = ["tiny", *lean.variant.configs, *(f"../{name}" for name in lean.board.configs)]
    top = lean.source.with_name(f"bisect-{board}")
    shutil.rmtree(top, ignore_errors=True)
    top.mkdir()
    # git apply replaces files and does not edit them, so hard links are safe.
    subprocess.run(["cp", "-al", kernel.stock_tree(LINUX), top / "linux"], check=True)
    output_of(REPO / "scripts/ras-series", "export", kernel.stock_tree(LINUX), top / "series")
    variant = Variant("bisect", configs, base="allnoconfig")
    partial = Kernel(lean.board, variant, top / "linux", top / f"{board}-bisect")
    fragment = partial.write_fragment(partial.wanted_config())
    early = [offer_option_early(partial.source, "sh")] if lean.board.arch == "sh" else []
    selftests = partial.source / SELFTESTS.relative_to(REPO)
    make_tests: Command = ["make", JOBS, "-C", selftests, f"OUTPUT={top}", f"CC={lean.board.cc}"]
    with report.row(board, "each patch builds") as row:
        for patch in sorted((top / "series").glob("*.patch")):
            apply: Command = ["env", f"GIT_CEILING_DIRECTORIES={top}", "git", "apply", patch]
            subprocess.run(apply, cwd=partial.source, check=True)
            if lean.board.arch not in architectures(patch):
                continue
            step(
                f"building {board} at {patch.name}",
                f"bisect-{board}",
                partial.make(f"KCONFIG_ALLCONFIG={fragment}", "allnoconfig"),
                partial.make(*early, "vmlinux"),
                *[make_tests] * selftests.exists(),
            )
            row.passed += 1
        row.expect(partial.config().get("CONFIG_RAS_FIXUP"), "the option never came on")
    shutil.rmtree(top)
