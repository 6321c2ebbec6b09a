# SPDX-License-Identifier: GPL-2.0
"""make lint: the usual linter and type checker of each language, on our files alone."""

import dataclasses
import re
import shutil
from collections.abc import Callable
from pathlib import Path

from .. import boards
from ..build import checker, kernel
from ..paths import CACHE, LINUX, REPO, SELFTESTS, TESTING
from ..results import Report
from ..steps import Command, Failure, output_of, step
from . import host

RUFF = "ruff==0.14.0"
# Whoever mails the series adds the sign-off, and with it a MAINTAINERS entry.
CHECKPATCH = ["--no-signoff", "--ignore=FILE_PATH_CHANGES"]
# A patch of selftests alone has no diff left, and not every fault's origin is known.
# The stock tree has no history in which to look a commit up.
# Linux 6.12 has no kzalloc_obj().
CHECKPATCH_SERIES = [
    "--ignore=NOT_UNIFIED_DIFF,MISSING_FIXES_TAG,UNKNOWN_COMMIT_ID,ALLOC_WITH_SIZEOF"
]
# That checkpatch objects to stub macros, which later ones allow.
if LINUX == "6.12":
    CHECKPATCH.append("--ignore=MACRO_ARG_UNUSED")
# Programs lack the kernel's attribute macros, atomics libraries are declared volatile,
# and macros that define functions or tests cannot be wrapped in anything. The installed
# headers must suit C89, and macros share signatures among architectures.
CHECKPATCH_USER_SPACE = [
    "--ignore=VOLATILE,PREFER_DEFINED_ATTRIBUTE_MACRO,AVOID_EXTERNS,COMPLEX_MACRO,"
    "MULTISTATEMENT_MACRO_USE_DO_WHILE,MACRO_WITH_FLOW_CONTROL,TRAILING_SEMICOLON,"
    "INLINE,NEW_TYPEDEFS,MACRO_ARG_UNUSED"
]
# Debian's sparse is older than the kernel's use of these two.
SPARSE_FLAGS = "CF=-D__typeof_unqual__=__typeof__ '-D__builtin_strlen(s)=(sizeof(s)-1)'"
PLUGIN_WARNINGS = "-Wextra -Wno-missing-field-initializers -Werror"
NOT_SOURCE = r"^(\.git|build)/|(^|/)target/"


def files(pattern: str, first_line: str = "^$") -> list[Path]:
    """By name, or for scripts by their first line."""
    paths = [
        path
        for path in sorted(REPO.rglob("*"))
        if path.is_file() and not re.search(NOT_SOURCE, str(path.relative_to(REPO)))
    ]
    return [
        path
        for path in paths
        if re.search(pattern, str(path.relative_to(REPO)))
        or (not path.suffix and re.match(first_line, path.read_text(errors="replace") or " "))
    ]


def check(report: Report, name: str, *commands: Command, cwd: Path = REPO) -> None:
    with report.row("lint", name) as row:
        step(name, f"lint-{name.replace(' ', '-')}", *commands, cwd=cwd)
        row.passed += 1


def python(report: Report) -> None:
    venv = CACHE / RUFF.replace("==", "-")
    ruff = venv / "bin/ruff"
    if not ruff.exists():
        step(
            "installing ruff",
            "ruff",
            ["python3", "-m", "venv", venv],
            [venv / "bin/pip", "install", RUFF],
        )
    sources = files(r"\.py$", r"#!.*python")
    check(
        report,
        "ruff",
        [ruff, "check", "--no-cache", *sources],
        [ruff, "format", "--no-cache", "--check", *sources],
    )
    mypy: Command = ["mypy", "--strict", "--cache-dir", CACHE / "mypy"]
    check(
        report,
        "mypy",
        [*mypy, "--exclude=/tests/", TESTING / "runner"],
        [*mypy, REPO / "scripts/ras_series", REPO / "packaging/rust/ras-target"],
    )


def shell(report: Report) -> None:
    check(report, "shellcheck", ["shellcheck", "-x", *files(r"\.sh$", r"#!/bin/(ba)?sh")])


def rust(report: Report) -> None:
    kernel_code = [
        "rustfmt",
        "--check",
        "--edition=2021",
        *map(str, files(r"^(rust|examples|tools/testing/rust)/.*\.rs$")),
    ]
    check(report, "rustfmt", kernel_code, ["cargo", "fmt", "--all", "--check"])
    # One by one, so that each shares its dependencies' build with its tests.
    for manifest in host.CORE_MANIFEST, checker.MANIFEST:
        clippy = checker.cargo("clippy", manifest, "--all-targets", "--", "-Dwarnings")
        check(report, f"clippy {manifest.parent.name}", clippy)
    # The harness in C is for the guest's CPUs, and clippy links nothing.
    for manifest in files(r"^(examples|tools/testing)/rust/Cargo.toml$"):
        clippy = checker.cargo("clippy", manifest, "--all-features", "--", "-Dwarnings")
        settings = ["CC=arm-linux-gnueabi-gcc", "CRATE_CC_NO_DEFAULTS=1"]
        check(report, f"clippy {manifest.parents[1].name}", ["env", *settings, *clippy])


def plugin(report: Report) -> None:
    """The compiler is C++'s type checker. A plugin is compiled for one target at a time."""
    commands: list[Command] = []
    for board in map(boards.board, ["sh4", "armv5", "mips32"]):
        make = ["make", "-C", "tools/gcc-plugin", f"O={CACHE}/lint/plugin-{board.arch}"]
        commands.append([*make, f"CC={board.cc}", f"HOSTCXXFLAGS={PLUGIN_WARNINGS}"])
    check(report, "plugin", *commands)


def in_kernel(report: Report, board: str) -> None:
    """sparse and clippy with the kernel's own flags. clippy writes objects, so it gets a copy."""
    built = kernel.kernel(board)
    on_mips = ["arch/mips/kernel/ras_tst_page.o"] * (built.board.arch == "mips")
    targets = ["kernel/ras_fixup/", *on_mips]
    built.build(*targets, "rust/ras_fixup/")
    copy = dataclasses.replace(built, build_dir=CACHE / "lint" / board)
    copy.build_dir.mkdir(parents=True, exist_ok=True)
    with report.row("lint", f"sparse and clippy, {board}") as row:
        restore = ["rsync", "-a", "--delete", f"{built.build_dir}/", f"{copy.build_dir}/"]
        commands = [built.make("C=2", SPARSE_FLAGS, *targets), restore]
        # Each .cmd file holds the compiler's command line; clippy takes the same.
        for saved in sorted(built.build_dir.glob("rust/ras_fixup/**/.*.cmd")):
            line = saved.read_text().partition("\n")[0].partition(" := ")[2]
            if "rustc " in line:
                clippy = line.replace("rustc ", "clippy-driver -Dwarnings ", 1).replace(
                    "$(pound)", "#"
                )
                commands.append(
                    [
                        "env",
                        "RUSTC_BOOTSTRAP=1",
                        f"CLIPPY_CONF_DIR={built.source}",
                        "sh",
                        "-c",
                        clippy,
                    ]
                )
        log = step(
            f"sparse and clippy for {board}", f"lint-kernel-{board}", *commands, cwd=copy.build_dir
        )
        if "CHECK" not in log or len(commands) < 3:
            raise Failure(f"sparse or clippy did not run for {board}")
        log = log.replace(f"{built.source}/", "")
        ours = re.findall(
            r"^\S*(?:ras_\w+\.[ch]|ras_fixup/\S+):\d+:\d+: (?:warning|error).*", log, re.MULTILINE
        )
        row.expect(not ours, "\n".join(ours))
    shutil.rmtree(copy.build_dir)


def drop_selftests(patch: Path) -> None:
    """checkpatch has one set of rules for a whole patch, and these need another."""
    parts = re.split(r"^(?=diff --git )", patch.read_text(), flags=re.MULTILINE)
    selftest = f"diff --git a/{SELFTESTS.relative_to(REPO)}/"
    patch.write_text("".join(part for part in parts if not part.startswith(selftest)))


def checkpatch(report: Report) -> None:
    stock = kernel.stock_tree()
    series = CACHE / "lint/series"
    output_of(REPO / "scripts/ras-series", "export", stock, series)
    tool: Command = [stock / "scripts/checkpatch.pl", f"--root={stock}", "--quiet", "--show-types"]
    mailed = sorted(series.glob("*.patch"))
    for patch in mailed:
        drop_selftests(patch)
    programs = files(
        r"^tools/(lib/ras|testing/libras|testing/selftests/ras)/"
        r".*(Makefile|config|settings|\.([chS]|in|inc|map|mk|specs|gitignore))$"
    )
    # checkpatch does not know C++.
    others = files(r"^(examples|tools/musl|tools/testing)/.*\.[chS]$")
    as_files = [*CHECKPATCH_USER_SPACE, "--file"]
    groups: dict[str, Command] = {
        "kernel": [*CHECKPATCH_SERIES, *mailed],
        "libras and selftests": [*as_files, *programs],
        "other C": [*as_files, *(path for path in others if path not in programs)],
    }
    for name, arguments in groups.items():
        check(report, f"checkpatch {name}", [*tool, *CHECKPATCH, *arguments], cwd=series)


STAGES: dict[str, Callable[[Report], object]] = {
    "python": python,
    "shell": shell,
    "rust": rust,
    "plugin": plugin,
    "checkpatch": checkpatch,
    "kernel-sh4": lambda report: in_kernel(report, "sh4"),
    "kernel-armv5": lambda report: in_kernel(report, "armv5"),
    "kernel-mips32": lambda report: in_kernel(report, "mips32"),
    "kernel-armv7-smp": lambda report: in_kernel(report, "armv7-smp"),
}
