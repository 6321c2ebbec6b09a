# SPDX-License-Identifier: GPL-2.0
"""The locks of a C library whose atomic operations are sites."""

import re
import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from ..build import c_libraries, checker, programs
from ..build.c_libraries import INLINE
from ..build.installed import Compiler, require
from ..guest import Job
from .inline import refuses_to_start
from .libras_runs import NO_REWIND, OURS, STOCK, Cases, Run, Verdicts

SOURCES = ["libc_locks.c", "check.c"]
KINDS = ["mutex", "condition", "rwlock", "semaphore", "once", "malloc"]
# A C library has hundreds. A program's own few must not pass for them.
LEAST_SITES = 100


def each_kind_goes_wrong(job: Job) -> Verdicts:
    """Too few restarts would fail a race too, so it is the reason that counts."""
    pattern = r"# (?:the total is wrong|it did not finish)\nnot ok \d+ ([a-z]+)"
    wrong = re.findall(pattern, "\n".join(job.output))
    return {f"{kind}_goes_wrong": kind in wrong for kind in KINDS}


def require_sites(binary: Path) -> None:
    found = len(checker.sites(binary))
    require(found >= LEAST_SITES, f"{binary} has only {found} sites")


def races(program: Path) -> Iterator[Run]:
    """/rival is the same source on the ordinary library."""
    run = Run(program, boots=[OURS], arguments=["/rival"], narrow="site")
    yield run
    yield replace(run, judge=refuses_to_start, boots=[STOCK])
    yield replace(run, judge=each_kind_goes_wrong, boots=[NO_REWIND])


class MuslCases(Cases):
    purpose = "musl"
    libc = INLINE

    def __post_init__(self) -> None:
        super().__post_init__()
        self.library_dirs = []

    def musl(self) -> Iterator[Run]:
        ours, stock = (
            Compiler(self.board, programs.compiler(name), self.compiler.directory)
            for name in self.compilers()
        )
        require_sites(c_libraries.musl_sysroot(ours.cc) / "lib/libc.so")
        shutil.copy(stock.build("rival", SOURCES, "-static", "-s"), self.files)
        yield from races(ours.build("static", SOURCES, "-static", "-s"))
        yield from races(ours.build("dynamic", SOURCES, "-s"))
        if not self.board.mips1:
            # It knows nothing of us, and gets our library by LIBC=inline.
            unaware = races(stock.build("not_rebuilt", SOURCES, "-s"))
            yield from (run for run in unaware if NO_REWIND not in run.boots)

    def compilers(self) -> list[str]:
        return [c_libraries.musl_compiler(self.board, f) for f in (INLINE, c_libraries.STOCK)]

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        return [self.musl]


class GlibcCases(Cases):
    purpose = "glibc"
    libc = INLINE

    def glibc(self) -> Iterator[Run]:
        """The program is built as a distribution's is, and knows nothing of us."""
        require_sites(c_libraries.glibc(self.board.name, INLINE) / "libc.so.6")
        debian = self.compiler.without_flags()
        program = debian.build("not_rebuilt", SOURCES, "-s")
        ordinary = self.files / "ordinary"
        shutil.copytree(c_libraries.glibc(self.board.name, c_libraries.STOCK), ordinary)
        loader = f"-Wl,--dynamic-linker=/ordinary/{next(ordinary.glob('ld*')).name}"
        shutil.copy(
            debian.build("rival", SOURCES, "-s", loader, "-Wl,-rpath,/ordinary"), self.files
        )
        yield from races(program)

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        return [self.glibc]
