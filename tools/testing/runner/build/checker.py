# SPDX-License-Identifier: GPL-2.0
"""ras-check, as the builds use it."""

import json
import re
from functools import cache
from pathlib import Path

from ..paths import CACHE, REPO
from ..steps import Command, Failure, step

MANIFEST = REPO / "tools/ras-check/Cargo.toml"


def cargo(verb: str, manifest: Path, *arguments: str) -> Command:
    target = CACHE / "cargo-target" / manifest.parent.name
    return [
        "cargo",
        verb,
        "--locked",
        "--manifest-path",
        manifest,
        "--target-dir",
        target,
        *arguments,
    ]


@cache
def program(release: bool = False) -> Path:
    """By default the build that its tests use: a second one would cost more than it saves."""
    step("building ras-check", "ras-check", cargo("build", MANIFEST, *["--release"] * release))
    return CACHE / "cargo-target/ras-check" / ("release" if release else "debug") / "ras-check"


def check_kernel(build_dir: Path, mips1: bool) -> None:
    """The routine of /dev/tst, and on MIPS I everything that LLVM compiled."""
    routine = build_dir / "arch/mips/kernel/ras_tst_routine.o"
    checks: list[list[str | Path]] = []
    if routine.exists():
        checks.append(["--tst", "ras_tst_routine", routine])
    if mips1 and (build_dir / "rust/core.o").exists():
        ours = sorted((build_dir / "rust/ras_fixup").glob("*.o"))
        libraries = sorted((build_dir / "rust").glob("*.o"))
        # LLVM does not keep mfhi and mflo away from the next multiplication.
        checks.append(["--allow", "hilo-hazard", *libraries])
        if ours:
            checks.append([*ours])
    if checks:
        commands: list[Command] = [[program(), "--mips1", *arguments] for arguments in checks]
        step(f"checking {build_dir.name}", f"ras-check-{build_dir.name}", *commands)


def check_libras(archive: Path, cc: str, mips1: bool) -> None:
    command = [str(program()), *["--mips1"] * mips1, str(archive)]
    log = step("checking libras", f"ras-check-libras-{cc}", command)
    if not re.search(r"^[1-9]\d* sequences?,", log, re.MULTILINE):
        raise Failure(f"ras-check found no sequence in {archive}")


def sites(binary: Path) -> list[dict[str, str]]:
    log = step(f"checking {binary.name}", "ras-check-sites", [program(), "--json", binary])
    return [found for found in json.loads(log)["sequences"] if found["kind"] == "site"]


def functions_with_sites(binary: Path) -> set[str]:
    return {site["symbol"].partition("+")[0] for site in sites(binary)}


def check_sequences(binary: Path) -> None:
    """Beside the two that every object has for the linker's sake."""
    if len(sites(binary)) < 3:
        raise Failure(f"ras-check found no site in {binary}")
