# SPDX-License-Identifier: GPL-2.0
"""Libraries made of atomics, built their own way with our flags, and their own tests.

Whatever passes without the flags on the stock kernel must pass with them on ours.
"""

import hashlib
import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import boards, guest
from ..build import installed, kernel, programs
from ..build.installed import Compiler, Installation, output, require
from ..guest import Job
from ..paths import CACHE, REPO
from ..results import Report
from ..steps import JOBS, Command, lock, step
from . import outside

# GXemul's clock is the host's, however busy that is. QEMU's counts instructions.
GXEMUL_PATIENCE = 10
BOOT_SECONDS = 3600


@dataclass(frozen=True)
class Project:
    fetch: Sequence[str]  # For scripts/fetch-debian.
    make: Sequence[Sequence[str]]  # The arguments of each make that leads to the test programs.
    tests: Sequence[str]  # Command lines, from the top of the build.
    seconds: int  # Until one of them has hung.
    left_out: str = ""
    defines: Sequence[str] = ()


URCU_FLAVOURS = ["membarrier", "signal", "mb", "bp", "qsbr"]
URCU_UNIT_TESTS = ["arch", "uatomic"] + [
    f"urcu_multiflavor{unit}{link}" for unit in ("", "_single_unit") for link in ("", "_dynlink")
]
PROJECTS = {
    "liburcu": Project(
        # It takes Debian's patch to know SuperH.
        ["source", "liburcu/bookworm"],
        [
            ["-C", d]
            for d in ("src", "tests/utils", "tests/common", "tests/unit", "tests/regression")
        ],
        [
            *(f"tests/unit/test_{name}" for name in URCU_UNIT_TESTS),
            "tests/regression/test_urcu_fork.tap",
            *(
                f"tests/regression/rcutorture_urcu_{flavour} 1 stress 1 callrcu_{threads}"
                for flavour in URCU_FLAVOURS
                for threads in ("global", "percpu", "perthread")
            ),
        ],
        60,
        "tests/benchmark and rcutorture's perf, rperf and uperf, which only measure",
    ),
    "libatomic_ops": Project(
        ["orig", "libatomic-ops"],
        [["check", "TESTS="]],
        [
            f"tests/test_{name}"
            for name in ("atomic", "atomic_generalized", "atomic_pthreads", "malloc", "stack")
        ],
        300,
        defines=[
            # Its own settings for less work. The defaults take a quarter of an hour on each board.
            "-DN_REVERSALS=20",
            "-DLIMIT=20000",
            # Otherwise on ARMv5 it emulates compare-and-swap with a lock, which its stack's
            # readers do not take. They can then see half of a double store, with or without us.
            "-DAO_GCC_FORCE_HAVE_CAS",
        ],
    ),
}


def source_of(name: str) -> Path:
    directory = CACHE / "projects" / name
    download, source = directory / "download", directory / "source"
    with lock(f"project-{name}"):
        if not (directory / "ready").exists():
            shutil.rmtree(directory, ignore_errors=True)
            kind, package = PROJECTS[name].fetch
            fetch: Command = [REPO / "scripts/fetch-debian", kind, package, download]
            step(f"fetching {name}", f"fetch-{name}", fetch)
            if kind == "source":
                output("dpkg-source", "--no-copy", "-x", *download.glob("*.dsc"), source)
            else:
                source.mkdir()
                tar = ["tar", "--no-same-owner", "--strip-components=1", "-xf"]
                output(*tar, *download.glob("*.orig.tar.*z*"), cwd=source)
            commands = ["autoreconf", "-fi"], ["touch", "../ready"]
            step(f"preparing {name}", f"prepare-{name}", *commands, cwd=source)
    return source


def build(name: str, compiler: Compiler, how: str, inputs: Sequence[Path] = ()) -> Path:
    """It is configured once, and compiled again only if one of `inputs` has changed."""
    board = compiler.board
    directory = programs.directory(board, f"{name}-{how}")
    configure = [str(source_of(name) / "configure"), f"--host={board.cross_compile[:-1]}"]
    configure += ["--disable-dependency-tracking"]
    cppflags = [*compiler.cflags, *PROJECTS[name].defines]
    configure += [f"CC={compiler.cc}", f"CPPFLAGS={' '.join(cppflags)}"]
    configure += [f"LIBS={' '.join(compiler.libs)}"]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in inputs)).hexdigest()
    makes = [["make", JOBS, *arguments] for arguments in PROJECTS[name].make]
    stages = [("configured", "", [configure]), ("built", digest, [["make", "clean"], *makes])]
    for done, state, commands in stages:
        stamp, text = directory / done, repr([configure, commands, state])
        if not stamp.exists() or stamp.read_text() != text:
            stamp.unlink(missing_ok=True)
            title = f"getting {name} {done} {how} for {board.name}"
            step(title, f"{name}-{board.name}-{how}-{done}", *commands, cwd=directory)
            stamp.write_text(text)
    return directory


def program_of(test: str, built: Path) -> Path:
    """Where a program needs shared libraries, libtool puts a script in its place."""
    path = built / test.split()[0]
    hidden = path.parent / ".libs" / path.name
    return hidden if hidden.exists() else path


def outcomes(
    name: str,
    tests: Sequence[str],
    installation: Installation,
    built: Path,
    variant: str,
    trap_free: Compiler | None = None,
) -> dict[str, bool]:
    """If they were built by a compiler whose programs never trap, a test that traps fails."""
    compiler = installation.compiler.within(variant)
    limiter = programs.build(compiler.board, "time_limit", [installed.SOURCES / "time_limit.c"])
    seconds = PROJECTS[name].seconds * (GXEMUL_PATIENCE if compiler.board.mips1 else 1)
    jobs, watcher, libraries = {}, [], [built / "src/.libs", installation.prefix / "lib"]
    if trap_free:
        shutil.copy(
            trap_free.build("count_traps", ["count_traps.c", "check.c"]), compiler.directory
        )
        watcher, libraries = ["/count_traps"], libraries[:1]
    for test in tests:
        program = program_of(test, built)
        compiler.tool("strip", program, "-o", compiler.directory / program.name)
        jobs[test] = Job(limiter, [str(seconds), *watcher, f"/{program.name}", *test.split()[1:]])
    guest.run(
        kernel.built(compiler.board.name, variant),
        list(jobs.values()),
        name,
        seconds=BOOT_SECONDS,
        files=compiler.directory,
        library_dirs=libraries,
    ).require_clean()
    return {
        test: job.status == 0 and not any(line.startswith("not ok") for line in job.output)
        for test, job in jobs.items()
    }


def compiler_with(package: str, installation: Installation) -> Compiler:
    board = installation.compiler.board
    if package == "ras":
        return installed.musl_compiler(installation) if board.mips1 else installation.compiler
    if board.mips1 or board.big_endian:
        return installed.musl_compiler(installation, "inline")
    return installation.inline_compiler()


def build_with(package: str, name: str, installation: Installation) -> Path:
    compiler, prefix = compiler_with(package, installation), installation.prefix
    inputs = sorted([*prefix.glob("lib/**/*.a"), *prefix.glob("include/**/*.h")])
    inputs += prefix.glob("lib/ras/gcc-plugin.so")
    built = build(name, compiler, f"with-{package}", inputs)

    def uses_libras(program: Path) -> bool:
        linked_in = re.search("ras_features|__ras_note", compiler.tool("nm", program))
        return bool(linked_in) or "libras.so.1" in compiler.needed(program)

    # On SuperH they need only what the compiler does inline.
    if (compiler.board.arch, package) != ("sh", "ras"):
        tests = PROJECTS[name].tests
        require(any(uses_libras(program_of(t, built)) for t in tests), "no test uses libras")
    return built


def run(report: Report, name: str, board: str, package: str) -> None:
    project = PROJECTS[name]
    with (
        report.row(board, f"tests of {name} with {package}") as row,
        installed.fresh(boards.board(board), f"{name}-{package}") as installation,
    ):
        built, compiler = (
            build_with(package, name, installation),
            compiler_with(package, installation),
        )
        trap_free = compiler if compiler.cc.startswith("mips1-inline") else None
        ours, stock = outcomes(name, project.tests, installation, built, "default", trap_free), {}
        # How a test does without us matters only if it fails with us.
        if failed := [test for test, passed in ours.items() if not passed]:
            built = build(name, installation.compiler.without_flags(), "without")
            stock = outcomes(name, failed, installation, built, "stock")
        outside.compare(row, board, stock, ours)
        if project.left_out:
            row.note = "; ".join(filter(None, [row.note, f"left out: {project.left_out}"]))
