# SPDX-License-Identifier: GPL-2.0
"""PR_RAS_UCAS on 4 bytes, by each tier."""

from .sampling import Run, build, figures, unit
from .sheet import Sheet

# The first is the tier that the board's kernel chooses.
TIERS = {
    "mips32": ["native", "uniprocessor", "gate"],
    "r3000": ["uniprocessor"],
    "armv7-smp": ["native", "gate"],
}


def measure(sheet: Sheet, board: str) -> None:
    tiers, program = TIERS[board], build(board, "atomics")
    # Only a debug kernel can be made to use another tier.
    run = Run("default", program, [f"ucas-{tier}" for tier in tiers])
    if len(tiers) == 1:
        run = Run("lean", program, ["ucas"])
    (times,) = figures(board, run)
    rows = sheet.table("PR_RAS_UCAS", "board", "kernel", "tier", "cost", "unit")
    for tier, name in zip(tiers, run.arguments, strict=True):
        rows.append((board, run.variant, tier, f"{times[name]:.0f}", unit(board)))
