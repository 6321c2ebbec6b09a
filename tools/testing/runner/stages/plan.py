# SPDX-License-Identifier: GPL-2.0
"""What make test and make test-full consist of."""

import re
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from ..build import checker, kernel
from ..build.c_libraries import GLIBC_BOARDS
from ..paths import TESTING
from ..results import Report
from ..steps import CPUS, Failure
from . import (
    agreement,
    build_tools,
    configurations,
    debugger,
    exported,
    gcc_16,
    gcc_tests,
    glibc_tests,
    guest_checks,
    host,
    inline,
    inline_toolchain,
    libc_locks,
    libras_builds,
    libras_runs,
    manual,
    mutants,
    neighbours,
    no_helpers,
    other_compilers,
    outside,
    packaging,
    portability,
    projects,
    release,
    rust_port,
    rust_programs,
    suite,
    survey,
    thread_pointer,
)

Stage = Callable[[Report], object]
ARCHITECTURES = ["sh4", "armv5", "mips32"]
LIBRAS_BOARDS = [*ARCHITECTURES, "r3000"]
ALL_BOARDS = [*LIBRAS_BOARDS, "mips32-be", "armv7-smp"]
# Each older kernel, and the boards that it boots on. 7.2 differs little from the newest.
OLDER_LINUX = {"6.12": ALL_BOARDS, "6.18": ALL_BOARDS, "7.2": ["sh4", "mips32"]}
LONG_FUZZ_CASES = 1_000_000


def board(report: Report, name: str) -> None:
    """The suite passes, and fails when the kernel is told to misbehave."""
    built = kernel.built(name)
    jobs = suite.run(report, built)
    if built.board.smp:
        suite.must_fail(report, built, jobs, r"^tier\.gate.*user_atomics", "ras_fixup.gate_parks=0")
        return
    suite.must_fail(report, built, jobs, r"\.race_", "ras_fixup.rewind=0")
    if built.board.arch != "mips":
        configurations.stock_fixup_is_gone(report, built)
    if not built.board.mips1:
        agreement.run(report, built)


def booted(
    report: Report, name: str, variant: str, append: str = "", only: Sequence[str] = ()
) -> None:
    suite.run(report, kernel.built(name, variant), append, only)


inline_runs = partial(libras_runs.run, kind=inline.InlineCases)
build_tool_runs = partial(
    libras_runs.run, kind=build_tools.BuildToolCases, boots=[libras_runs.OURS]
)
neighbour_runs = partial(libras_runs.run, kind=neighbours.NeighbourCases, boots=[libras_runs.OURS])
musl_runs = partial(libras_runs.run, kind=libc_locks.MuslCases)
rust_runs = partial(libras_runs.run, kind=rust_programs.RustCases)
thread_pointer_runs = partial(libras_runs.run, kind=thread_pointer.ThreadPointerCases)

# A kernel takes some ten minutes of a core to build. So these boot one for each architecture,
# and one more for the oldest Linux.
QUICK: dict[str, Stage] = {
    **{name: partial(board, name=name) for name in ARCHITECTURES},
    "linux-6.12": partial(host.other_linux, version="6.12", board="sh4"),
    "core": partial(host.cargo_tests, manifest=host.CORE_MANIFEST),
    "ras-check": partial(host.cargo_tests, manifest=checker.MANIFEST),
    "series": partial(host.python_tests, name="series", directory=TESTING / "series"),
    "runner": partial(host.python_tests, name="runner", directory=TESTING / "runner/tests"),
    "tst-major": partial(
        booted, name="mips32", variant="default", append="ras_tst.major=0", only=["tst_test"]
    ),
    "nofpu": partial(
        booted,
        name="mips32",
        variant="default",
        append="nofpu",
        only=["emulation_test", "fpu_test"],
    ),
    "guest-sh4": partial(guest_checks.run, board="sh4"),
    **{f"libras-builds-{b}": partial(libras_builds.run, board=b) for b in ARCHITECTURES},
    **{
        f"libras-{b}": partial(libras_runs.run, board=b, boots=[libras_runs.OURS])
        for b in ARCHITECTURES
    },
    "libras-sh4": partial(
        libras_runs.run, board="sh4", boots=[libras_runs.OURS, libras_runs.NO_REWIND]
    ),
    **{
        f"inline-{b}": partial(
            inline_runs, board=b, boots=[libras_runs.OURS, libras_runs.NO_REWIND]
        )
        for b in ARCHITECTURES
    },
    "build-tools-armv5": partial(build_tool_runs, board="armv5"),
    "neighbours-mips32": partial(neighbour_runs, board="mips32"),
    "thread-pointer-mips32": partial(thread_pointer_runs, board="mips32", boots=[libras_runs.OURS]),
    "cargo-mips32": partial(
        rust_runs, board="mips32", boots=[libras_runs.OURS, libras_runs.NO_REWIND]
    ),
    "ras-cargo": partial(rust_programs.command, name="mips32"),
    "packaging": packaging.run,
    "survey": survey.run,
    "release": release.run,
    "manual-tutorial": partial(manual.run, page="docs/tutorial.rst"),
    **{f"gdb-{b}": partial(debugger.run, board=b) for b in ["armv5", "mips32"]},
}

FULL: dict[str, Stage] = {
    **{name: stage for name, stage in QUICK.items() if name != "linux-6.12"},
    **{name: partial(board, name=name) for name in ALL_BOARDS},
    "libras-builds-r3000": partial(libras_builds.run, board="r3000"),
    **{f"off-{b}": partial(configurations.option_off, board=b) for b in ARCHITECTURES},
    **{f"guest-{b}": partial(guest_checks.run, board=b) for b in ALL_BOARDS},
    **{f"libras-{b}": partial(libras_runs.run, board=b) for b in LIBRAS_BOARDS},
    **{f"inline-{b}": partial(inline_runs, board=b) for b in LIBRAS_BOARDS},
    "thread-pointer-mips32": partial(
        thread_pointer_runs, board="mips32", boots=[libras_runs.OURS, libras_runs.STOCK]
    ),
    "thread-pointer-mips32-be": partial(
        thread_pointer_runs, board="mips32-be", boots=[libras_runs.OURS]
    ),
    **{f"build-tools-{b}": partial(build_tool_runs, board=b) for b in ARCHITECTURES},
    **{f"neighbours-{b}": partial(neighbour_runs, board=b) for b in ARCHITECTURES},
    **{
        f"seccomp-{b}": partial(
            libras_runs.run, board=b, kind=neighbours.FilteredCases, boots=[libras_runs.OURS]
        )
        for b in ARCHITECTURES
    },
    **{
        f"compilers-{b}": partial(
            libras_runs.run, board=b, kind=other_compilers.CompilerCases, boots=[libras_runs.OURS]
        )
        for b in ARCHITECTURES
    },
    **{
        f"toolchain-{b}": partial(libras_runs.run, board=b, kind=inline_toolchain.ToolchainCases)
        for b in [*LIBRAS_BOARDS, "mips32-be"]
    },
    **{f"musl-{b}": partial(musl_runs, board=b) for b in LIBRAS_BOARDS},
    "musl-mips32-be": partial(
        musl_runs, board="mips32-be", boots=[libras_runs.OURS, libras_runs.NO_REWIND]
    ),
    **{
        f"glibc-{b}": partial(libras_runs.run, board=b, kind=libc_locks.GlibcCases)
        for b in GLIBC_BOARDS
    },
    **{
        f"{name}-{package}-{b}": partial(projects.run, name=name, board=b, package=package)
        for name in projects.PROJECTS
        for package, more in [("ras", []), ("ras-inline", ["mips32-be"])]
        for b in ["sh4", "armv5", "r3000", *more]
    },
    **{f"lean-{b}": partial(booted, name=b, variant="lean") for b in LIBRAS_BOARDS},
    "preempt-rt": partial(booted, name="armv5", variant="preempt-rt", only=["two_stores_test"]),
    **{f"lockdep-{b}": partial(booted, name=b, variant="lockdep") for b in ["armv5", "mips32-be"]},
    **{
        f"fuzz-{b}": partial(
            booted,
            name=b,
            variant="default",
            append=f"RAS_FUZZ_CASES={LONG_FUZZ_CASES}",
            only=["fuzz_test"],
        )
        for b in ARCHITECTURES
    },
    **{f"futex-{b}": partial(outside.run, board=b, suite="futex") for b in ARCHITECTURES},
    **{f"rseq-{b}": partial(outside.run, board=b, suite="rseq") for b in ["armv5", "mips32"]},
    **{
        f"{suite.name}-{package}-{b}": partial(gcc_tests.run, suite=suite, board=b, package=package)
        for suite, package in gcc_tests.RUNS
        for b in ARCHITECTURES
    },
    **{f"rust-{b}": partial(rust_port.run, board=b) for b in ["armv5", "mips32", "r3000"]},
    **{f"mutants-{b}": partial(mutants.in_kernel, board=b) for b in [*ARCHITECTURES, "r3000"]},
    "mutants-core": mutants.in_core,
    **{f"cargo-{b}": partial(rust_runs, board=b) for b in ["mips32", "armv5"]},
    "cargo-mips32-be": partial(
        rust_runs, board="mips32-be", boots=[libras_runs.OURS, libras_runs.NO_REWIND]
    ),
    **{
        f"cargo-musl-{b}": partial(
            libras_runs.run, board=b, kind=rust_programs.MuslRustCases, boots=[libras_runs.OURS]
        )
        for b in ["mips32", "mips32-be", "armv5"]
    },
    **{f"glibc-tests-{b}": partial(glibc_tests.run, board_name=b) for b in GLIBC_BOARDS},
    "crates": partial(rust_programs.crates, name="mips32"),
    "release-run": release.whole_tarball,
    "ras-check-installs": survey.installs,
    **{
        f"manual-{Path(page).stem.lower()}": partial(manual.run, page=page)
        for page in ["README.md", "docs/libc.rst", "docs/rust.rst"]
    },
    "dead-code": partial(booted, name="mips32", variant="dead-code"),
    "portability": portability.run,
    "gcc-16": gcc_16.run,
    "plain-armv7-smp": partial(
        libras_runs.run, board="armv7-smp", kind=portability.PlainCases, boots=[libras_runs.OURS]
    ),
    "no-helpers-armv7-smp": no_helpers.run,
    "gusa-rb": partial(booted, name="sh4", variant="gusa-rb"),
    "pages-16k": partial(booted, name="mips32", variant="pages-16k"),
    **{
        f"build-{variant}": partial(configurations.builds, board=b, variant=variant)
        for b, variant in [
            ("sh4", "sh3"),
            ("armv5", "armv4t"),
            ("armv5", "armv6"),
            ("armv5", "no-kuser"),
            ("sh4", "r2d-defconfig"),
            ("armv5", "versatile-defconfig"),
            ("mips32", "malta-defconfig"),
            ("r3000", "decstation-defconfig"),
        ]
    },
    **{
        f"exported-{variant}": partial(exported.builds, board=b, variant=variant)
        for b, variant in [
            ("sh4", "dreamcast-defconfig"),
            ("armv5", "multi-v5-defconfig"),
            ("r3000", "decstation-defconfig"),
        ]
    },
    "exported-r3000": partial(exported.boots, board="r3000"),
    "kconfig": configurations.not_offered,
    **{f"bisect-{b}": partial(configurations.each_patch_builds, board=b) for b in ARCHITECTURES},
    **{
        f"linux-{version}-{b}": partial(host.other_linux, version=version, board=b)
        for version, boards in OLDER_LINUX.items()
        for b in boards
    },
}


def quick_stages(only: Sequence[str]) -> dict[str, Stage]:
    """With any slow one that is asked for by its name."""
    return {name: FULL[name] for name in only if name in FULL} | QUICK


def run_stage(name: str, stage: Stage) -> Report:
    report = Report()
    try:
        stage(report)
    except Failure as failure:
        with report.row(name, "set-up") as row:
            row.expect(False, str(failure))
    return report


def run(stages: dict[str, Stage], only: Sequence[str]) -> int:
    """Each word of `only` is a pattern for whole stage names."""
    for pattern in only:
        if not any(re.fullmatch(pattern, name) for name in stages):
            raise Failure(f"no stage {pattern!r}; choose from {', '.join(stages)}")
    names = [name for name in stages if not only or any(re.fullmatch(p, name) for p in only)]
    # Two guest CPUs race only if they really run at once, so they get the host to themselves.
    alone = [name for name in names if "armv7-smp" in name]
    shared = [name for name in names if name not in alone]
    with ThreadPoolExecutor(min(4, CPUS)) as pool:
        reports = list(pool.map(lambda name: run_stage(name, stages[name]), shared))
    reports += [run_stage(name, stages[name]) for name in alone]
    return Report([row for report in reports for row in report.rows]).finish()
