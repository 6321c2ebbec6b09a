# SPDX-License-Identifier: GPL-2.0
"""GCC's, libstdc++'s and libgomp's own tests of atomics, built with our flags.

Whatever builds and passes without them on the stock kernel must do so with them on ours.
"""

import re
import shlex
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from .. import boards
from ..build import installed, kernel, programs
from ..build.installed import Compiler, Installation, attempt
from ..guest import Job
from ..paths import CACHE
from ..results import Report
from ..steps import CPUS, lock, say, step
from . import outside

TOP = CACHE / "sources/gcc-tests"
LIBSTDCXX = "libstdc++-v3/testsuite"


@dataclass(frozen=True)
class Suite:
    name: str
    patterns: Sequence[str]
    flags: Sequence[str]
    default_action: str


C = Suite(
    "gcc",
    [
        f"gcc/testsuite/gcc.dg/{name}.c"
        for name in ("atomic/*", "atomic-*", "ia64-sync-*", "sync-*")
    ],
    ["-fpermissive"],
    "compile",
)
CXX = Suite(
    "libstdcxx",
    [f"{LIBSTDCXX}/29_atomics/**/*.cc"],
    ["-std=gnu++20", f"-I{TOP / LIBSTDCXX}/util"],
    "run",
)
OPENMP = Suite(
    "libgomp",
    [
        f"libgomp/testsuite/libgomp.{name}"
        for name in ("c/atomic-*.c", "c-c++-common/atomic-*.c", "c++/atomic-*.C")
    ],
    ["-fopenmp"],
    "run",
)
RUNS = [(C, "ras"), (C, "ras-inline"), (CXX, "ras-inline"), (OPENMP, "ras-inline")]
MEMBERS = [f"{LIBSTDCXX}/29_atomics/*", f"{LIBSTDCXX}/util/*", *C.patterns, *OPENMP.patterns]
# These take minutes to optimise.
UNOPTIMISED = re.compile(r"c11-atomic-exec-\d")
# A directive, unless it is for some targets alone.
ACTION = re.compile(r"dg-do (\w+)(\s*}|\s*{ target (c\+\+\d+|sync_\w+) })?")
# No 32-bit target has the type.
NEEDS_INT128 = "dg-require-effective-target sync_int_128"
OPTIONS = re.compile(r'dg-(?:additional-)?options "([^"]*)"\s*}')
# Among options, one only tells the linker where GCC's own build keeps libatomic.
TCL_COMMAND = re.compile(r"\[.*\]")


def sources(suite: Suite) -> list[Path]:
    programs.compiler("mips1-stock-gcc")  # It fetches GCC's source.
    with lock("gcc-tests"):
        stamp = TOP / "unpacked"
        if not stamp.exists() or stamp.read_text() != repr(MEMBERS):
            TOP.mkdir(exist_ok=True)
            tar = ["tar", "-xf", str(CACHE / "sources/gcc-14.tar.xz"), "--no-same-owner"]
            tar += ["--strip-components=1", "--wildcards", *(f"*/{name}" for name in MEMBERS)]
            step("unpacking GCC's tests", "gcc-tests", tar, cwd=TOP)
            stamp.write_text(repr(MEMBERS))

    def runs(path: Path) -> bool:
        text = path.read_text(errors="replace")
        if NEEDS_INT128 in text:
            return False
        action = ACTION.search(text)
        stands_alone = "dg-additional-sources" not in text and "int main" in " ".join(text.split())
        if not action:
            return stands_alone and suite.default_action == "run"
        return stands_alone and action[1] == "run" and bool(action[2])

    return [path for pattern in suite.patterns for path in sorted(TOP.glob(pattern)) if runs(path)]


def name_of(source: Path) -> str:
    return re.sub(
        r".*(gcc\.dg(/atomic)?|29_atomics|testsuite)/", "", str(source.with_suffix(""))
    ).replace("/", "-")


def outcomes(
    suite: Suite,
    paths: Sequence[Path],
    compiler: Compiler,
    installation: Installation,
    variant: str,
) -> dict[str, bool]:
    def build(source: Path) -> Path | None:
        given = OPTIONS.findall(source.read_text(errors="replace"))
        options = shlex.split(" ".join(TCL_COMMAND.sub("", words) for words in given))
        level = "-O0" if UNOPTIMISED.match(source.name) else "-O1"
        program = compiler.directory / name_of(source)
        driver = compiler.cxx if source.suffix != ".c" else compiler.cc
        flags = ["-w", "-s", "-pthread", level, *suite.flags, *options, *compiler.cflags]
        inputs = [str(outside.adjusted(compiler.board, source)), *compiler.libs, "-latomic", "-lm"]
        done = attempt(driver, *flags, *inputs, "-o", program)
        program.with_suffix(".log").write_text(done.stdout)
        return None if done.returncode else program

    say(f"building {len(paths)} tests of {suite.name} in {compiler.directory} ...")
    with ThreadPoolExecutor(CPUS) as pool:
        jobs = [Job(program) for program in pool.map(build, paths) if program]
    built = kernel.built(compiler.board.name, variant)
    ran = outside.outcomes(built, suite.name, jobs, [installation.prefix / "lib"])
    return {name_of(path): False for path in paths} | ran


def run(report: Report, suite: Suite, board: str, package: str) -> None:
    with (
        report.row(board, f"tests of {suite.name} with {package}") as row,
        installed.fresh(boards.board(board), f"{suite.name}-{package}") as installation,
    ):
        compiler = installation.compiler if package == "ras" else installation.inline_compiler()
        paths, stock = sources(suite), {}
        ours = outcomes(suite, paths, compiler.within("with"), installation, "default")
        # How a test does without us matters only if it fails with us.
        if failed := [path for path in paths if not ours[name_of(path)]]:
            without = compiler.without_flags().within("without")
            stock = outcomes(suite, failed, without, installation, "stock")
        outside.compare(row, board, stock, ours)
