# SPDX-License-Identifier: GPL-2.0
"""ras-inline, beside the same code with no atomicity."""

from pathlib import Path
from typing import NamedTuple

from .. import boards
from ..build import installed
from .operations import MIPS1_HOST, OPERATIONS, WIDTHS, counts
from .sampling import Run, build, figures, outputs
from .sheet import Sheet

BOARDS = ["sh4", "armv5", "mips32", "r3000"]
WORD_ALLOWANCE, WIDE_ALLOWANCE = 1, 6
WIDE_FEATURED = ("add", "exchange", "load", "store")
SHARED_PTR_FACTOR = 1.25
TABLES, BYTES_A_TABLE, BYTES_A_SITE = 100, 1024, 8


class Code(NamedTuple):
    """An instruction set, and the board that counts its instructions."""

    name: str
    host: str
    options: tuple[str, ...] = ()


def codes(board: str) -> list[Code]:
    if boards.board(board).mips1:
        return [Code("MIPS I", MIPS1_HOST)]
    return [Code(board, board), *[Code("MIPS16", board, ("-mips16",))] * (board == "mips32")]


def with_macros(board: str, code: Code) -> Path:
    """The benchmark as the release built it whose ras-inline was made of macros."""
    old = installed.release(boards.board(board), installed.RELEASE_WITH_SITES).inline_compiler()
    options = (*code.options, *old.cflags)
    return build(board, "operations", options=options, libraries=tuple(old.libs))


def limit(code: Code, operation: str, width: str, plain: int, released: int) -> int:
    if width == "4" and operation != "cas":
        return plain + WORD_ALLOWANCE
    if width == "8" and operation in WIDE_FEATURED and not code.options:
        return plain + WIDE_ALLOWANCE
    return released


def operations(sheet: Sheet, board: str) -> None:
    title = "ras-inline: instructions, ours / plain code / with the macros of release 1.1"
    rows = sheet.table(title, "code", "bytes", *OPERATIONS)
    for code in codes(board):
        program = build(board, "operations", "ras-inline", options=code.options)
        ours, plain = counts(code.host, "lean", program)
        released, _ = counts(code.host, "lean", with_macros(board, code))
        for width in ("1", "2", "4", "8"):
            cells = []
            for operation in OPERATIONS:
                key = f"{operation}-{width}"
                most = limit(code, operation, width, plain[key], released[key])
                what = f"{code.name} inline {operation}, {WIDTHS[width]}"
                mine = sheet.target(ours[key] <= most, what, str(ours[key]), str(most))
                cells.append(f"{mine}/{plain[key]}/{released[key]}")
            rows.append((code.name, width, *cells))


def spellings(sheet: Sheet, board: str) -> None:
    for code in codes(board):
        # Only the compiler is told of OpenMP, as atomics need nothing of its library.
        options = (*code.options, "-Xpreprocessor", "-fopenmp")
        program = build(board, "spellings", "ras-inline", options=options)
        found = {name: round(n) for name, n in figures(code.host, Run("lean", program))[0].items()}
        most = found["plain"] + WORD_ALLOWANCE
        cells = [
            sheet.target(count <= most, f"{code.name} add by {name}", str(count), str(most))
            for name, count in found.items()
            if name != "plain"
        ]
        rows = sheet.table("ras-inline: an add of 4 bytes (instructions)", "code", *found)
        rows.append((code.name, str(found["plain"]), *cells))


def cxx(sheet: Sheet, board: str) -> None:
    mips1 = boards.board(board).mips1
    for code in codes(board):
        driver = "mips1-inline-g++" if mips1 else f"{boards.board(board).cross_compile}g++"
        package = "" if mips1 else "ras-inline"
        runs = [Run("lean", build(board, "shared_ptr", package, driver, code.options))]
        if not mips1:
            runs.append(Run("stock", build(board, "shared_ptr", "", driver, code.options)))
        ours, *peer = figures(code.host, *runs)

        ratio, most = ours["atomic"] / ours["plain"], f"{SHARED_PTR_FACTOR}x"
        met = ratio <= SHARED_PTR_FACTOR
        cell = sheet.target(met, f"{code.name} shared_ptr", f"{ratio:.2f}x", most)
        heading = ("code", "the default", "ras-inline", "plain counts", "of plain", "target")
        rows = sheet.table("Copying and dropping a std::shared_ptr (instructions)", *heading)
        default = f"{peer[0]['atomic']:.0f}" if peer else "traps"
        rows.append(
            (code.name, default, f"{ours['atomic']:.0f}", f"{ours['plain']:.0f}", cell, most)
        )

        count, plain = round(ours["atomic_add"]), round(ours["plain_add"])
        met = count <= plain + WORD_ALLOWANCE
        cell = sheet.target(
            met, f"{code.name} std::atomic", str(count), str(plain + WORD_ALLOWANCE)
        )
        rows = sheet.table(
            "ras-inline: std::atomic<int>'s ++ (instructions)", "code", "plain", "ours"
        )
        rows.append((code.name, str(plain), cell))


def table_memory(sheet: Sheet, board: str) -> None:
    sizes = (10_000, 100_000)
    runs = [Run("lean", build(board, "overhead"), ["memory", str(sites)]) for sites in sizes]
    heading = ("board", "sites", "takes", "target")
    rows = sheet.table(f"Kernel memory for {TABLES} site tables (bytes)", *heading)
    for sites, printed in zip(sizes, outputs(board, runs), strict=True):
        taken, most = int(printed[0].split()[1]), BYTES_A_SITE * sites + BYTES_A_TABLE * TABLES
        cell = sheet.target(0 < taken <= most, f"{board} {sites} sites", f"{taken:,}", f"{most:,}")
        rows.append((board, f"{sites:,}", cell, f"{most:,}"))
