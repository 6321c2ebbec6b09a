# SPDX-License-Identifier: GPL-2.0
"""Whole programs from Debian's sources, built with and without us."""

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .. import boards
from ..build import programs, upstream
from ..steps import JOBS, Command, Failure, step
from .sampling import SOURCES, Run, build, medians, outputs, unit
from .sheet import Sheet


class Application(NamedTuple):
    title: str
    package: str
    program: str  # A target in applications.mk.
    arguments: Sequence[str]
    boards: Sequence[str]
    generate_source: Sequence[Command] = ()


APPLICATIONS = (
    Application("Lua", "lua5.4", "lua", ["/words.lua"], ["r3000", "sh4", "armv5"]),
    Application(
        "SQLite",
        "sqlite3",
        "sqlite3",
        ["-bail", ":memory:", ".read /orders.sql"],
        ["r3000"],
        [["./configure"], ["make", "sqlite3.c", "shell.c"]],
    ),
    Application(
        "libatomic_ops' allocator, 4 threads",
        "libatomic-ops",
        "test_malloc",
        ["4"],
        ["r3000", "sh4", "armv5"],
    ),
)
MUSL_COMPILERS = {"ras": "mips1-ras-gcc", "ras-inline": "mips1-inline-gcc"}
BOARDS = list(dict.fromkeys(board for app in APPLICATIONS for board in app.boards))


def compile_into(destination: Path, app: Application, board_name: str, package: str) -> None:
    board = boards.board(board_name)
    cc, flags = board.cc, []
    if package and board.mips1:
        cc = MUSL_COMPILERS[package]
    elif package:
        flags = programs.libras_flags(board_name, package)
    make: Command = [
        *("make", JOBS, "-B", "-f", SOURCES / "applications.mk", app.program),
        *(
            f"SOURCE={upstream.source(app.package, app.generate_source)}",
            f"CC={programs.compiler(cc)}",
            f"FLAGS={' '.join(flags)}",
        ),
    ]
    with tempfile.TemporaryDirectory(prefix="ras-bench-") as objects:
        name = f"{destination.name}-{board_name}"
        step(f"building {name}", f"program-{name}", make, cwd=Path(objects))
        shutil.move(Path(objects, app.program), destination)


def time_and_result(board: str, lines: list[str]) -> tuple[float, list[str]]:
    times = [line for line in lines if line.startswith("elapsed ")]
    return medians(board, times)["elapsed"], [line for line in lines if line not in times]


def measure(sheet: Sheet, board: str) -> None:
    apps = [app for app in APPLICATIONS if board in app.boards]
    stopwatch, runs = build(board, "stopwatch"), []
    with tempfile.TemporaryDirectory(prefix="ras-bench-") as directory:
        root = Path(shutil.copytree(SOURCES / "workloads", Path(directory, "root")))
        for app in apps:
            for package in ("", *MUSL_COMPILERS):
                name = f"{app.program}-{package or 'stock'}"
                compile_into(root / name, app, board, package)
                variant = "lean" if package else "stock"
                runs.append(Run(variant, stopwatch, [f"/{name}", *app.arguments]))
        printed = iter(outputs(board, runs, root))
    heading = (
        "board",
        "program",
        "the default",
        "unit",
        *(f"faster with {p}" for p in MUSL_COMPILERS),
    )
    rows = sheet.table("Whole programs, with the kernel's share (millions)", *heading)
    for app in apps:
        (peer, expected), cells = time_and_result(board, next(printed)), []
        for package in MUSL_COMPILERS:
            ours, result = time_and_result(board, next(printed))
            if result != expected or not result:
                raise Failure(f"{app.title} printed {result} with {package} and {expected} without")
            cells.append(f"{peer / ours:.2f}x")
        if boards.board(board).mips1:
            what = f"{board} {app.title} with {package}"
            cells[-1] = sheet.target(ours <= peer, what, cells[-1], "1.00x")
        rows.append((board, app.title, f"{peer / 1e6:.1f}", unit(board), *cells))
