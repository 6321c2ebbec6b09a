# SPDX-License-Identifier: GPL-2.0
"""What the kernel costs a program while it runs no sequence, and to restart a site."""

from functools import cache
from typing import NamedTuple

from ..build import kernel
from .sampling import Figures, Run, build, figures
from .sheet import Sheet

EVENTS = ("interrupt", "page-fault", "context-switch", "signal")
# The path of a search depends on how far along the site lies, in percent.
PLACES = (0, 21, 32, 58, 79, 100)
# In instructions. These are alarms against accidents, and not to be met by a second path.
LOOK_UP = 350
RESTART = 1500
ROOM_FOR_SITES = 16 << 20


class Process(NamedTuple):
    has: str
    arguments: list[str]
    percent_limit: int = 0
    package: str = ""
    limit: int = 0  # In instructions.


PROCESSES = (
    Process("nothing", [], 2),
    Process("16 ranges", ["ranges"], 5),
    Process("libras's table", ["libras"], 5, package="ras"),
    Process("16 ranges, filter missed", ["ranges-missed"], limit=LOOK_UP),
    Process("10,000 sites", ["sites", "10000"], limit=LOOK_UP),
    Process("100,000 sites", ["sites", "100000"]),
)
IN_A_SITE = (
    Process("10,000 sites", ["10000"], limit=RESTART),
    Process("100,000 sites", ["100000"]),
    Process("10,000 sites and a range", ["10000", "range"]),
)


def has_rust(board: str) -> bool:
    """If not, lean's core came by way of WebAssembly."""
    return bool(kernel.built(board, "lean").config().get("CONFIG_RUST"))


def after_warm_up(board: str, runs: list[Run]) -> list[Figures]:
    """A timer tick is cheaper for the first seconds of a boot."""
    return figures(board, Run(runs[0].variant, build(board, "overhead", "")), *runs)[1:]


@cache
def on_stock(board: str) -> list[Figures]:
    """Without libras, and with it."""
    programs = [build(board, "overhead", package) for package in ("", "ras")]
    return after_warm_up(board, [Run("stock", program) for program in programs])


@cache
def on_ours(board: str, variant: str) -> list[Figures]:
    """For each of the processes."""
    runs = [
        Run(variant, build(board, "overhead", process.package), process.arguments)
        for process in PROCESSES
    ]
    return after_warm_up(board, runs)


def measure(sheet: Sheet, board: str, variant: str) -> None:
    # MIPS sets k1 on every return to user mode, and refills its TLB in software.
    entry_limits = {"system-call": 1, "tlb-refill": 1} if board == "mips32" else {"system-call": 0}
    measured, stock = on_ours(board, variant), on_stock(board)
    title = f"{board} {variant}: cost to other programs (instructions more than stock)"
    rows = sheet.table(title, "the process has", *entry_limits, *EVENTS, "target")
    rows.append(("(stock)", *(f"{stock[0][name]:.0f}" for name in (*entry_limits, *EVENTS)), ""))
    for process, after in zip(PROCESSES, measured, strict=True):
        before, limit = stock[bool(process.package)], process.percent_limit
        label, cells = f"{board} {variant} with {process.has}", []
        for name, most in entry_limits.items():
            more = round(after[name]) - round(before[name])
            cell = f"{more:+}"
            if limit:
                cell = sheet.target(more <= most, f"{label}, {name}", cell, f"+{most}")
            cells.append(cell)
        for name in EVENTS:
            percent = 100 * (after[name] / before[name] - 1)
            cell = f"{round(after[name] - before[name]):+}"
            if limit:
                cell += f" ({percent:+.1f}%)"
                cell = sheet.target(percent <= limit, f"{label}, {name}", cell, f"+{limit}%")
            elif process.limit:
                met = round(after[name] - before[name]) <= process.limit
                cell = sheet.target(met, f"{label}, {name}", cell, f"+{process.limit}")
            cells.append(cell)
        target = f"+{process.limit}" if process.limit else ""
        if limit:
            target = f"+{entry_limits['system-call']}, +{limit}%"
        rows.append((process.has, *cells, target))


def restart(sheet: Sheet, board: str) -> None:
    program = build(board, "restart", options=(f"-Wl,-Ttext-segment={ROOM_FOR_SITES:#x}",))
    stock = after_warm_up(board, [Run("stock", program)] * 3)
    title = "An event in a site, at the dearest place (instructions more than stock)"
    rows = sheet.table(title, "board", "the process has", *EVENTS, "target")
    for process in IN_A_SITE:
        runs = [Run("lean", program, [str(place), *process.arguments]) for place in PLACES]
        measured, cells = after_warm_up(board, runs), []
        target = f"+{process.limit}" if process.limit else ""
        for name in EVENTS:
            more = round(max(run[name] for run in measured) - min(run[name] for run in stock))
            cell, label = f"{more:+}", f"{board} in one of {process.has}, {name}"
            if target:
                cell = sheet.target(more <= process.limit, label, cell, target)
            cells.append(cell)
        rows.append((board, process.has, *cells, target))


def on_lean(sheet: Sheet, board: str) -> None:
    measure(sheet, board, "lean")


def by_webassembly(sheet: Sheet, board: str) -> None:
    measure(sheet, board, "wasm" if has_rust(board) else "lean")
