# SPDX-License-Identifier: GPL-2.0
"""Libraries made of atomics, built their own way with our flags, and their own tests.

Whatever passes without the flags on the stock kernel must pass with them on ours.
"""

import hashlib
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import boards, guest, installed, kernel, outside, programs
from .guest import Job
from .installed import Compiler, output, require
from .paths import CACHE, REPO
from .results import Report
from .steps import JOBS, Command, lock, step

TEST_SECONDS = 300
BOOT_SECONDS = 3600


@dataclass(frozen=True)
class Project:
    fetch: Sequence[str]  # For scripts/fetch-debian.
    make: Sequence[Sequence[str]]  # The arguments of each make that leads to the test programs.
    tests: Sequence[str]  # Command lines, from the top of the build.
    left_out: str = ""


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
        "tests/benchmark and rcutorture's perf, rperf and uperf, which only measure",
    ),
    "libatomic_ops": Project(
        ["orig", "libatomic-ops"],
        [["check", "TESTS="]],
        [
            f"tests/test_{name}"
            for name in ("atomic", "atomic_generalized", "atomic_pthreads", "malloc", "stack")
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
    configure += [f"CC={compiler.cc}", f"CPPFLAGS={' '.join(compiler.cflags)}"]
    configure += [f"LIBS={' '.join(compiler.libs)}"]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in inputs)).hexdigest()
    makes = [["make", JOBS, *arguments] for arguments in PROJECTS[name].make]
    stages = [("configured", "", [configure]), ("built", digest, [["make", "clean"], *makes])]
    for done, state, commands in stages:
        stamp, text = directory / done, repr([configure, commands, state])
        if not stamp.exists() or stamp.read_text() != text:
            stamp.unlink(missing_ok=True)
            title = f"getting {name} {done} {how} libras for {board.name}"
            step(title, f"{name}-{board.name}-{how}-{done}", *commands, cwd=directory)
            stamp.write_text(text)
    return directory


def test_programs(name: str, built: Path) -> dict[str, Path]:
    """Where a program needs shared libraries, libtool puts a script in its place."""
    paths = {test: built / test.split()[0] for test in PROJECTS[name].tests}
    hidden = {test: path.parent / ".libs" / path.name for test, path in paths.items()}
    return {test: hidden[test] if hidden[test].exists() else paths[test] for test in paths}


def outcomes(name: str, compiler: Compiler, built: Path, variant: str) -> dict[str, bool]:
    files = compiler.within(variant).directory
    limiter = programs.build(compiler.board, "time_limit", [installed.SOURCES / "time_limit.c"])
    jobs = {}
    for test, program in test_programs(name, built).items():
        compiler.tool("strip", program, "-o", files / program.name)
        words = [f"/{program.name}", *test.split()[1:]]
        jobs[" ".join(words)[1:]] = Job(limiter, [str(TEST_SECONDS), *words])
    guest.run(
        kernel.built(compiler.board.name, variant),
        list(jobs.values()),
        name,
        seconds=BOOT_SECONDS,
        files=files,
        library_dirs=[built / "src/.libs", compiler.directory.parent / "prefix/lib"],
    ).require_clean()
    return {
        test: job.status == 0 and not any(line.startswith("not ok") for line in job.output)
        for test, job in jobs.items()
    }


def run(report: Report, name: str, board: str) -> None:
    with (
        report.row(board, f"{name}'s tests") as row,
        installed.fresh(boards.board(board), name) as installation,
    ):
        plain, ours = installation.compiler.without_flags(), installation.compiler.within("ours")
        if ours.board.mips1:
            ours = installed.musl_compiler(installation)
        inputs = [installation.prefix / "lib/libras.a", *installation.prefix.glob("include/*.h")]
        without, with_ = build(name, plain, "without"), build(name, ours, "with", sorted(inputs))
        # On SuperH they need only what the compiler does inline.
        if ours.board.arch != "sh":
            every = test_programs(name, with_).values()
            uses = (
                "ras_features" in ours.tool("nm", p) or "libras.so.1" in ours.needed(p)
                for p in every
            )
            require(any(uses), "no test program uses libras")
        before = outcomes(name, plain, without, "stock")
        after = outcomes(name, ours, with_, "default")
        outside.compare(row, board, before, after)
        if left_out := PROJECTS[name].left_out:
            row.note = "; ".join(filter(None, [row.note, f"left out: {left_out}"]))
