# SPDX-License-Identifier: GPL-2.0
"""Building the programs in bench/, booting them, and reducing what they print to figures."""

import os
import statistics
import subprocess
import zlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from .. import boards, guest
from ..build import kernel, programs
from ..guest.emulator import ICOUNT_SHIFT
from ..paths import SELFTESTS, TESTING
from ..steps import Command, Failure

SOURCES = TESTING / "bench"
# GXemul's speed differs from boot to boot.
R3000_BOOTS = 3
Figures = dict[str, float]


class Run(NamedTuple):
    variant: str
    program: Path
    arguments: Sequence[str] = ()


@cache
def build(
    board: str,
    source: str,
    package: str = "",
    cc: str = "",
    options: tuple[str, ...] = (),
    libraries: tuple[str, ...] = (),
) -> Path:
    flags = ["-D_GNU_SOURCE", f"-I{SELFTESTS}", *(["-DWITH_LIBRAS"] * bool(package))]
    flags += options
    # g++ would take the harness for C++.
    sources: Command = [
        next(SOURCES.glob(f"{source}.c*")),
        "-xc",
        SELFTESTS / "harness.c",
        "-xnone",
    ]
    name = f"{source}-{package or cc or 'default'}"
    name += f"-{zlib.crc32(' '.join(options).encode()):08x}" * bool(options)
    return programs.build(boards.board(board), name, sources, flags, package, cc, libraries)


def unit(board_name: str) -> str:
    board = boards.board(board_name)
    return "turns" if board.mips1 else "ns" if board.smp else "instructions"


def boots(board: str) -> int:
    return R3000_BOOTS if unit(board) == "turns" else 1


def medians(board: str, lines: Iterable[str]) -> Figures:
    """Of lines as bench/measure.h describes them, in the board's unit."""
    scale = 2**ICOUNT_SHIFT if unit(board) == "instructions" else 1
    samples = defaultdict(list)
    for name, value in map(str.split, lines):
        samples[name].append(float(value) / scale)
    return {name: statistics.median(values) for name, values in samples.items()}


def outputs(
    board: str,
    runs: Sequence[Run],
    files: Path | None = None,
    libc: str = "",
    library_dirs: Sequence[Path] = (),
) -> list[list[str]]:
    """What each run printed, in all of its boots. The kernels take turns."""
    printed: list[list[str]] = [[] for _ in runs]
    for variant in [*dict.fromkeys(run.variant for run in runs)] * boots(board):
        jobs = {
            number: guest.Job(run.program, run.arguments)
            for number, run in enumerate(runs)
            if run.variant == variant
        }
        boot = guest.run(
            kernel.built(board, variant),
            list(jobs.values()),
            "bench",
            files=files,
            library_dirs=library_dirs,
            libc=libc,
        )
        boot.require_clean()
        for number, job in jobs.items():
            if job.status != 0:
                command = " ".join([job.name, *job.arguments])
                raise Failure(f"{command} {job.ending()}; the log is {boot.log}")
            printed[number] += job.output
    return printed


def figures(
    board: str,
    *runs: Run,
    files: Path | None = None,
    libc: str = "",
    library_dirs: Sequence[Path] = (),
) -> list[Figures]:
    return [medians(board, lines) for lines in outputs(board, runs, files, libc, library_dirs)]


def cpu_seconds(*commands: Command) -> list[float]:
    """On the host. They run at once, so that each finds it as busy as the other does."""
    processes = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for command in commands]
    ends = [os.wait4(process.pid, 0) for process in processes]
    if any(status for _, status, _ in ends):
        raise Failure(f"{commands[0][0]} failed")
    return [usage.ru_utime + usage.ru_stime for _, _, usage in ends]
