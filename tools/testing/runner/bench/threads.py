# SPDX-License-Identifier: GPL-2.0
"""Many threads adding to one word."""

from .sampling import Run, build, figures, unit
from .sheet import Sheet

COUNTS = (2, 20, 200)


def measure(sheet: Sheet, board: str) -> None:
    names = [f"threads-{count}" for count in COUNTS]
    ours, peer = figures(
        board,
        Run("lean", build(board, "atomics", "ras"), names),
        Run("stock", build(board, "atomics"), names),
    )
    title = "An addition among threads, with the loop and the switches: ours / the default"
    rows = sheet.table(title, "board", *(f"{count} threads" for count in COUNTS), "unit")
    rows.append((board, *(f"{ours[name]:.1f} / {peer[name]:.1f}" for name in names), unit(board)))
