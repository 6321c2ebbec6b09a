# SPDX-License-Identifier: GPL-2.0
"""How the cost of changing the list of site tables grows with its length."""

from .sampling import Run, build, figures
from .sheet import Sheet

# What is measured, its names in unmapping.c with few tables and with 4,096, and the most between.
GROWTH = (
    ("one munmap over all; few is 400", "all-400", "all-4096", 15),
    ("one munmap of one; few is 4", "one-4", "one-4096", 2),
    ("an add that is refused; few is 4", "refused-4", "refused-4096", 2),
)
LONGEST_WAIT = 100_000


def measure(sheet: Sheet, board: str) -> None:
    (measured,) = figures(board, Run("lean", build(board, "unmapping")))
    heading = ("board", "what", "few", "4,096", "times", "target")
    rows = sheet.table("Changing site tables, by how many there are (instructions)", *heading)
    for what, few, many, most in GROWTH:
        ratio, target = measured[many] / measured[few], f"{most}x"
        cell = sheet.target(ratio <= most, f"{board} {what}", f"{ratio:.1f}x", target)
        rows.append((board, what, f"{measured[few]:,.0f}", f"{measured[many]:,.0f}", cell, target))

    # These kernels have no forced preemption, so this is more than the time with it off.
    wait, target = measured["wait-many"], f"{LONGEST_WAIT:,}"
    cell = sheet.target(0 < wait <= LONGEST_WAIT, f"{board} longest wait", f"{wait:,.0f}", target)
    title = "The longest wait of a real-time thread, as tables come and go (instructions)"
    rows = sheet.table(title, "board", "4,096 tables", "target", "a million sites")
    rows.append((board, cell, target, f"{measured['wait-largest']:,.0f}"))
