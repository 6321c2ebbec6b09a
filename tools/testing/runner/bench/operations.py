# SPDX-License-Identifier: GPL-2.0
"""Every operation at every width, in instructions, beside the compiler's default."""

from functools import cache
from pathlib import Path

from .. import boards
from .sampling import Run, build, figures
from .sheet import Sheet

OPERATIONS = ("load", "store", "exchange", "cas", "add", "sub", "and", "or", "xor", "nand")
WIDTHS = {"1": "1 byte", "2": "2 bytes", "4": "4 bytes", "8": "8 bytes", "8at4": "8, aligned to 4"}
# At 8 bytes these must beat libatomic by the board's factor.
FEATURED = ("add", "store", "exchange", "cas")
WIDE_FACTOR = {"sh4": 5, "armv5": 2, "mips32": 5, "r3000": 5}
ARMV5_WORD_FACTOR = 1.7
# GXemul counts no instructions, but MIPS I code runs on this board too.
MIPS1_HOST = "mips32"

Counts = dict[str, int]


@cache
def counts(board: str, variant: str, program: Path) -> tuple[Counts, Counts]:
    """Of the atomic operations, and of the plain ones."""
    atomic, plain = (
        {name: round(figure) for name, figure in run.items()}
        for run in figures(board, Run(variant, program), Run(variant, program, ["plain"]))
    )
    return atomic, plain


def limit(board: str, operation: str, width: str, default: int) -> float:
    wide = width.startswith("8")
    most: float = default
    if wide and operation in FEATURED:
        most = default / WIDE_FACTOR[board]
    if board == "armv5" and width == "4" and operation in ("add", "cas"):
        most = default / ARMV5_WORD_FACTOR
    if boards.board(board).mips1:
        return min(most, 35) if wide else 20 if operation == "cas" else 15
    return most


def measure(sheet: Sheet, board: str) -> None:
    mips1 = boards.board(board).mips1
    host, name = (MIPS1_HOST, "MIPS I") if mips1 else (board, board)
    ours, plain = counts(host, "lean", build(board, "operations", "ras"))
    default, _ = counts(host, "stock", build(host, "operations", libraries=("-latomic",)))
    title = f"{name}: instructions, ours / the default with libatomic / plain code"
    if mips1:
        title += f"\n(counted on {host}, with its libatomic; up to 4 bytes the default traps)"
    rows = sheet.table(title, "operation", *WIDTHS.values())
    for operation in OPERATIONS:
        cells = []
        for width, size in WIDTHS.items():
            key = f"{operation}-{width}"
            most = limit(board, operation, width, default[key])
            what = f"{name} {operation}, {size}"
            mine = sheet.target(ours[key] <= most, what, str(ours[key]), f"{int(most)}")
            theirs = "-" if mips1 and not width.startswith("8") else default[key]
            cells.append(f"{mine:>3} / {theirs:>3} / {plain[key]:>2}")
        rows.append((operation, *cells))
