# SPDX-License-Identifier: GPL-2.0
"""make bench. docs/performance.rst has the method."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..steps import Failure
from . import (
    applications,
    checking,
    inline,
    many_sites,
    musl,
    operations,
    overhead,
    rust,
    size,
    system,
    threads,
    traps,
    ucas,
    unmapping,
)
from .sheet import Sheet


class Section(NamedTuple):
    measure: Callable[[Sheet, str], None]
    boards: Sequence[str]


COUNTED = ("sh4", "armv5", "mips32")
SECTIONS = {
    "operations": Section(operations.measure, (*COUNTED, "r3000")),
    "inline": Section(inline.operations, inline.BOARDS),
    "spellings": Section(inline.spellings, inline.BOARDS),
    "shared_ptr": Section(inline.cxx, inline.BOARDS),
    "compiling": Section(many_sites.compiling, inline.BOARDS),
    "exec": Section(many_sites.starting, inline.BOARDS),
    "tables": Section(inline.table_memory, COUNTED),
    "unmapping": Section(unmapping.measure, COUNTED),
    "rdhwr": Section(traps.thread_pointer, ["mips32"]),
    "converted": Section(traps.converted, ["r3000"]),
    "traps": Section(traps.avoided, ["r3000"]),
    "emulation": Section(traps.emulated, ["r3000"]),
    "threads": Section(threads.measure, ["sh4", "armv5", "r3000"]),
    "ucas": Section(ucas.measure, list(ucas.TIERS)),
    "programs": Section(applications.measure, applications.BOARDS),
    "musl": Section(musl.measure, inline.BOARDS),
    "system": Section(system.measure, inline.BOARDS),
    "rust": Section(rust.measure, ["armv5", "mips32"]),
    "overhead": Section(overhead.on_lean, COUNTED),
    "restart": Section(overhead.restart, COUNTED),
    "wasm": Section(overhead.by_webassembly, ["armv5", "mips32"]),
    "size": Section(size.measure, COUNTED),
    "ras-check": Section(checking.measure, ["sh4"]),
}


def chosen(only: Sequence[str]) -> list[tuple[str, str]]:
    """Pairs of a section and a board. To name none of either kind is to name all."""
    boards = {board for section in SECTIONS.values() for board in section.boards}
    if unknown := [name for name in only if name not in SECTIONS and name not in boards]:
        raise Failure(
            f"ONLY={unknown[0]} is neither a section ({', '.join(SECTIONS)})"
            f" nor a board that is measured ({', '.join(sorted(boards))})"
        )
    names = [name for name in SECTIONS if name in only] or list(SECTIONS)
    boards = boards.intersection(only) or boards
    pairs = [(name, board) for name in names for board in SECTIONS[name].boards if board in boards]
    if not pairs:
        raise Failure(f"ONLY={' '.join(only)}: none of those sections runs on those boards")
    return pairs


def run(only: Sequence[str]) -> int:
    sheet = Sheet()
    for name, board in chosen(only):
        try:
            SECTIONS[name].measure(sheet, board)
        except Failure as failure:
            sheet.fail(f"{name} on {board}: {failure}")
    return sheet.finish()
