# SPDX-License-Identifier: GPL-2.0
"""What a file full of atomics costs the compiler, and exec."""

import os
import shutil
from pathlib import Path

from .. import boards
from ..build import installed, programs
from ..build.installed import output
from .inline import codes
from .sampling import Run, build, cpu_seconds, figures
from .sheet import Sheet

COMPILED_ATOMICS, COMPILE_FACTOR = 40_000, 1.5
STARTED_SITES = 1_000
ATOMICS_A_FUNCTION = 10


def source(board: str, atomics: int) -> Path:
    """No two functions are alike, or the compiler would merge them."""
    lines = ["int main(void) { return 0; }"]
    for number in range(atomics // ATOMICS_A_FUNCTION):
        adds = (f"__sync_fetch_and_add(p + {i}, {number + 1});" for i in range(ATOMICS_A_FUNCTION))
        lines.append(f"void add_{number}(int *p) {{ {' '.join(adds)} }}")
    path = programs.directory(boards.board(board), "generated") / f"atomics_{atomics}.c"
    path.write_text("\n".join(lines))
    return path


def compiling(sheet: Sheet, board: str) -> None:
    title = f"Compiling and assembling {COMPILED_ATOMICS:,} atomics at -O2 (CPU seconds)"
    rows = sheet.table(title, "code", "without us", "ras-inline", "ratio", "target")
    cc, text = programs.compiler(boards.board(board).cc), source(board, COMPILED_ATOMICS)
    for code in codes(board):
        command: list[str | Path] = [cc, "-O2", *code.options, "-c", text, "-o", os.devnull]
        flags = programs.libras_flags(board, "ras-inline")
        without, ours = cpu_seconds(command, [*command, *flags])
        ratio, most = ours / without, f"{COMPILE_FACTOR}x"
        cell = sheet.target(
            ratio <= COMPILE_FACTOR, f"{code.name} compiling", f"{ratio:.2f}x", most
        )
        rows.append((code.name, f"{without:.1f}", f"{ours:.1f}", cell, most))


def starting(sheet: Sheet, name: str) -> None:
    """The peer is the release that asked with prctl(), on the same kernel."""
    board = boards.board(name)
    host, label = codes(name)[0].host, codes(name)[0].name
    files = programs.directory(board, "started")
    release = installed.release(board, installed.RELEASE_WITH_SITES)
    old, text = release.inline_compiler(), source(name, STARTED_SITES)
    flags = {
        "by_exec": programs.libras_flags(name, "ras-inline"),
        "by_prctl": [*old.cflags, *old.libs],
    }
    title = f"Starting and ending a program with {STARTED_SITES:,} sites (instructions)"
    rows = sheet.table(title, "code", "linked", "with prctl", "with exec's table")
    for linkage in ["static", *["dynamic"] * (not board.mips1)]:
        shutil.rmtree(files)
        files.mkdir()
        for way, words in flags.items():
            static = ["-static"] * (linkage == "static")
            output(old.cc, "-O2", "-s", *static, text, *words, "-o", files / way)
        (files / "lib").mkdir()
        shutil.copy(release.prefix / "lib/libras_start.so.1", files / "lib")
        shutil.copy(programs.libras_prefix(name) / "lib/libras.so.1", files / "lib")
        runs = [Run("lean", build(name, "exec"), [f"/{way}"]) for way in flags]
        ours, peer = (found["exec"] for found in figures(host, *runs, files=files))
        cell = sheet.target(
            ours <= peer, f"{label} exec, {linkage}", f"{ours:,.0f}", f"{peer:,.0f}"
        )
        rows.append((label, linkage, f"{peer:,.0f}", cell))
