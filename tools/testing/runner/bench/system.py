# SPDX-License-Identifier: GPL-2.0
"""Whole programs on a C library with our flags, beside the same sources without them."""

import hashlib
import shutil
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from .. import boards, guest
from ..boards import Board
from ..build import c_libraries, kernel, programs, upstream
from ..build.c_libraries import INLINE, STOCK
from ..build.installed import require
from ..paths import LIBRAS, REPO
from ..steps import JOBS, Command, lock, step
from .applications import time_and_result
from .operations import MIPS1_HOST
from .sampling import SOURCES, Run, build, figures, outputs
from .sheet import Sheet

MOST_MORE, MOST_MORE_TO_START = 0.005, 0.03
LEAST_MEAN_GAIN, LEAST_BEST_GAIN = 0.05, 0.10
# Each run lies at other addresses, and so misses the TLB more or less often.
RUNS = 5
CERTIFICATES = Path("/usr/share/ca-certificates/mozilla")
# What of ours ends up in a program.
OUR_PARTS = [
    *(REPO / "tools/gcc-plugin").rglob("*.cc"),
    *LIBRAS.glob("src/inline/*"),
    *LIBRAS.glob("arch/**/sites.inc"),
    LIBRAS / "arch/mips/traps.inc",
]


class Program(NamedTuple):
    title: str
    target: str  # In system.mk.
    packages: Sequence[str]
    command: str
    on_musl: bool = True


PROGRAMS = [
    Program("bash script", "bash", ["bash"], "/bash /settings.sh", on_musl=False),
    Program("BusyBox shell script", "busybox", ["busybox"], "/sh /settings.sh"),
    Program("BusyBox awk", "busybox", ["busybox"], "/awk -f /log.awk"),
    Program(
        "openssl verify",
        "openssl",
        ["openssl/bookworm"],
        "/openssl verify -no_check_time -CAfile /all.crt /one.crt",
        on_musl=False,
    ),
    Program("Lua", "lua", ["lua5.4"], "/lua /words.lua"),
    Program(
        "CivetWeb, 4 threads",
        "civetweb",
        ["civetweb"],
        "/requests /civetweb -num_threads 4 -document_root /",
    ),
    Program(
        "plzip (C++), 4 threads",
        "plzip",
        ["plzip", "lzlib"],
        "/plzip -0 -n4 -B32KiB -f -o /tmp/all.lz /all.crt",
        on_musl=False,
    ),
]


@dataclass(frozen=True)
class System:
    board_name: str
    libc: str  # musl or glibc

    @property
    def board(self) -> Board:
        return boards.board(self.board_name)

    def __str__(self) -> str:
        return f"{'MIPS I' if self.board.mips1 else self.board.name} {self.libc}"

    @property
    def host(self) -> str:
        """The board that counts its instructions."""
        return MIPS1_HOST if self.board.mips1 else self.board.name

    @property
    def programs(self) -> list[Program]:
        return [program for program in PROGRAMS if program.on_musl or self.libc == "glibc"]

    @property
    def library_dirs(self) -> list[Path]:
        return [programs.libras_prefix(self.board.name) / "lib"] * (self.libc == "glibc")

    def compilers(self, flavour: str) -> list[str]:
        """As settings for system.mk."""
        if self.libc == "musl":
            cc = programs.compiler(c_libraries.musl_compiler(self.board, flavour))
            return [f"CC={cc}", f"LIBS={'-static' * self.board.mips1}"]
        settings = [f"CC={self.board.cc}", f"CXX={self.board.cross_compile}g++"]
        if flavour == STOCK:
            return settings
        package = "ras-thread-pointer" if self.board.arch == "mips" else "ras-inline"
        cflags, libs = (
            " ".join(programs.libras_flags(self.board.name, package, [kind]))
            for kind in ("--cflags", "--libs")
        )
        return [*settings, f"FLAGS={cflags}", f"LIBS={libs}"]


def systems(board: str) -> list[System]:
    libraries = ["glibc"] * (board in c_libraries.GLIBC_BOARDS) + ["musl"]
    return [System(board, libc) for libc in libraries]


def add_workloads(root: Path) -> None:
    shutil.copytree(SOURCES / "workloads", root, dirs_exist_ok=True)
    certificates = [path.read_text() for path in sorted(CERTIFICATES.glob("*.crt"))]
    (root / "all.crt").write_text("".join(certificates))
    (root / "one.crt").write_text(certificates[0])
    for applet in ("sh", "awk"):
        (root / applet).unlink(missing_ok=True)
        (root / applet).symlink_to("busybox")


@cache
def built_root(system: System, flavour: str) -> Path:
    name = f"system-{system.libc}-{flavour}"
    directory, settings = programs.directory(system.board, name), system.compilers(flavour)
    parts = b"".join(path.read_bytes() for path in sorted(OUR_PARTS)) * (flavour == INLINE)
    inputs, stamp = f"{settings} {hashlib.sha256(parts).hexdigest()}", directory / "inputs"
    for package in {package for program in system.programs for package in program.packages}:
        upstream.source(package)
    targets = {"requests", "count_traps", "small", *(p.target for p in system.programs)}
    make: Command = [
        *("make", JOBS, "-f", str(SOURCES / "system.mk")),
        *(f"root/{target}" for target in sorted(targets)),
        *(f"SOURCES={upstream.SOURCES}", f"HOST={system.board.cross_compile[:-1]}", *settings),
    ]
    title, log = f"building the programs for {system}, {flavour}", f"{name}-{system.board.name}"
    with lock(log):
        if not stamp.exists() or stamp.read_text() != inputs:
            stamp.write_text(inputs)
        add_workloads(directory / "root")
        step(title, log, make, cwd=directory)
    return directory / "root"


def measured(system: System, built_as: str, libc: str) -> list[tuple[float, list[str]]]:
    """The instructions and the output of each program. Our library runs on our kernel."""
    variant, stopwatch = "lean" if libc == INLINE else "stock", build(system.host, "stopwatch")
    runs = [
        Run(variant, stopwatch, program.command.split())
        for program in system.programs
        for _ in range(RUNS)
    ]
    root = built_root(system, built_as)
    printed = iter(outputs(system.host, runs, root, libc, system.library_dirs))
    return [
        time_and_result(system.host, [line for _ in range(RUNS) for line in next(printed)])
        for program in system.programs
    ]


def traps(system: System) -> list[int]:
    """On the board itself, as each CPU has traps of its own."""
    root = built_root(system, INLINE)
    jobs = [guest.Job(root / "count_traps", p.command.split()) for p in system.programs]
    built = kernel.built(system.board.name, "counting")
    boot = guest.run(
        built, jobs, "traps", files=root, library_dirs=system.library_dirs, libc=INLINE
    )
    boot.require_clean()
    counts = [int(job.output[-1].split()[1]) for job in jobs]
    failed = [job for job, count in zip(jobs, counts, strict=True) if job.status and not count]
    require(not failed, f"a program failed; the log is {boot.log}")
    return counts


def changes(system: System, built_as: str, peer: list[tuple[float, list[str]]]) -> list[float]:
    ours = measured(system, built_as, INLINE)
    for program, (_, result), (_, expected) in zip(system.programs, ours, peer, strict=True):
        require(result == expected, f"{program.title} printed {result}, and {expected} without us")
    return [mine / theirs - 1 for (mine, _), (theirs, _) in zip(ours, peer, strict=True)]


def whole_programs(sheet: Sheet, system: System) -> None:
    peer = measured(system, STOCK, STOCK)
    # The programs for MIPS I are static.
    ways = {"our library": STOCK} if not system.board.mips1 else {}
    found = {way: changes(system, how, peer) for way, how in {**ways, "rebuilt": INLINE}.items()}
    trapped = traps(system) if system.board.arch == "mips" else []
    title = "Whole systems: millions of instructions, with the kernel's share"
    rows = sheet.table(title, "system", "program", "stock", "our library", "rebuilt too", "traps")
    for number, program in enumerate(system.programs):
        what, cells = f"{system} {program.title}", [""] * (not ways)
        for way, of_each in found.items():
            change, limit = of_each[number], f"{MOST_MORE:+.1%}"
            cells += [sheet.target(change <= MOST_MORE, f"{what}, {way}", f"{change:+.1%}", limit)]
        count = trapped[number] if trapped else None
        cells += [
            "" if count is None else sheet.target(not count, f"{what} traps", str(count), "0")
        ]
        rows.append((str(system), program.title, f"{peer[number][0] / 1e6:.1f}", *cells))
    if str(system) == "mips32 glibc":
        mean = 1 - statistics.geometric_mean(1 + change for change in found["rebuilt"])
        summary = [("geometric mean", mean, LEAST_MEAN_GAIN)]
        for name, gain, least in [*summary, ("best", -min(found["rebuilt"]), LEAST_BEST_GAIN)]:
            cell = sheet.target(gain >= least, f"{system} {name}", f"{-gain:+.1%}", f"{-least:.0%}")
            rows.append((str(system), name, "", "", cell, ""))


def starting(sheet: Sheet, system: System) -> None:
    """The parent is static and the same for all, so that only the child differs."""
    parent = build(system.host, "exec", options=("-DNEW_PROCESS=fork",))

    def cost(built_as: str, libc: str) -> float:
        run = Run("lean" if libc == INLINE else "stock", parent, ["/small"])
        root, libraries = built_root(system, built_as), system.library_dirs
        return figures(system.host, run, files=root, libc=libc, library_dirs=libraries)[0]["exec"]

    peer, cells = cost(STOCK, STOCK), []
    for way, built_as in ("our library", STOCK), ("rebuilt", INLINE):
        change = cost(built_as, INLINE) / peer - 1
        met, limit = change <= MOST_MORE_TO_START, f"{MOST_MORE_TO_START:+.0%}"
        cells.append(sheet.target(met, f"{system} starting, {way}", f"{change:+.1%}", limit))
    title = "fork, exec and exit of a small dynamic program (instructions)"
    rows = sheet.table(title, "system", "stock", "our library", "rebuilt too")
    rows.append((str(system), f"{peer:,.0f}", *cells))


def measure(sheet: Sheet, board: str) -> None:
    for system in systems(board):
        whole_programs(sheet, system)
        if not system.board.mips1:
            starting(sheet, system)
