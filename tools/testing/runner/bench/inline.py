# SPDX-License-Identifier: GPL-2.0
"""ras-inline, beside the same code with no atomicity."""

from .. import boards
from .operations import MIPS1_HOST, OPERATIONS, WIDTHS, counts
from .sampling import Run, build, figures, outputs
from .sheet import Sheet

BOARDS = ["sh4", "armv5", "r3000"]
SHARED_PTR_FACTOR = 1.25
TABLES, BYTES_A_TABLE, BYTES_A_SITE = 100, 1024, 8


def host_and_name(board: str) -> tuple[str, str]:
    return (MIPS1_HOST, "MIPS I") if boards.board(board).mips1 else (board, board)


def allowance(operation: str, width: str) -> int:
    """Beyond the plain load, add and store."""
    if operation == "cas":
        return 5
    return 1 + (width != "4") + (operation == "nand")


def operations(sheet: Sheet, board: str) -> None:
    host, name = host_and_name(board)
    ours, plain = counts(host, "lean", build(board, "operations", "ras-inline"))
    heading = ("board", "bytes", "plain add", *OPERATIONS)
    rows = sheet.table("ras-inline: instructions", *heading)
    for width in ("1", "2", "4"):
        cells = []
        for operation in OPERATIONS:
            count, most = ours[f"{operation}-{width}"], plain["add-4"] + allowance(operation, width)
            what = f"{name} inline {operation}, {WIDTHS[width]}"
            cells.append(sheet.target(count <= most, what, str(count), str(most)))
        rows.append((name, width, str(plain[f"add-{width}"]), *cells))


def shared_ptr(sheet: Sheet, board: str) -> None:
    host, name = host_and_name(board)
    if boards.board(board).mips1:
        runs = [Run("lean", build(board, "shared_ptr", cc="mips1-inline-g++"))]
    else:
        cxx = f"{boards.board(board).cross_compile}g++"
        runs = [
            Run("lean", build(board, "shared_ptr", "ras-inline", cxx)),
            Run("stock", build(board, "shared_ptr", cc=cxx)),
        ]
    ours, *peer = figures(host, *runs)
    ratio, limit = ours["atomic"] / ours["plain"], f"{SHARED_PTR_FACTOR}x"
    cell = sheet.target(ratio <= SHARED_PTR_FACTOR, f"{name} shared_ptr", f"{ratio:.2f}x", limit)
    heading = ("board", "the default", "ras-inline", "plain counts", "of plain", "target")
    rows = sheet.table("Copying and dropping a std::shared_ptr (instructions)", *heading)
    default = f"{peer[0]['atomic']:.0f}" if peer else "traps"
    rows.append((name, default, f"{ours['atomic']:.0f}", f"{ours['plain']:.0f}", cell, limit))


def table_memory(sheet: Sheet, board: str) -> None:
    sizes = (10_000, 100_000)
    runs = [Run("lean", build(board, "overhead"), ["memory", str(sites)]) for sites in sizes]
    heading = ("board", "sites", "takes", "target")
    rows = sheet.table(f"Kernel memory for {TABLES} site tables (bytes)", *heading)
    for sites, printed in zip(sizes, outputs(board, runs), strict=True):
        taken, most = int(printed[0].split()[1]), BYTES_A_SITE * sites + BYTES_A_TABLE * TABLES
        cell = sheet.target(0 < taken <= most, f"{board} {sites} sites", f"{taken:,}", f"{most:,}")
        rows.append((board, f"{sites:,}", cell, f"{most:,}"))
