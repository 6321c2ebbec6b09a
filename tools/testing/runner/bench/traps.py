# SPDX-License-Identifier: GPL-2.0
"""MIPS I, where ll and sc trap: what a rebuilt program gains, and what any other pays."""

from .operations import MIPS1_HOST
from .sampling import Run, build, figures
from .sheet import Sheet

# A factor that is set against our debug kernel is this much less against the stock one.
DEBUG_TRAP = 1.7
# What is measured, its name in atomics.c, the peer and its name, and the factor to reach.
AVOIDED = (
    ("fetch-add", "fetch-add", "trapped ll/sc", "fetch-add", 100),
    ("fetch-add", "fetch-add", "sysmips", "sysmips", 25),
    ("compare-and-swap", "cas", "trapped ll/sc", "cas", round(100 / DEBUG_TRAP)),
    ("compare-and-swap", "cas", "sysmips", "sysmips", 25),
    ("8-byte fetch-add", "fetch-add-64", "stock musl's mutex", "fetch-add-64", 0),
    ("musl mutex", "mutex", "stock musl", "mutex", round(30 / DEBUG_TRAP)),
    ("/dev/tst", "tst", "sysmips", "sysmips", 0),
)
EMULATED = {"trapped ll/sc add": "fetch-add", "stock musl mutex": "mutex"}
# What is measured, its name in atomics.c, the factor to reach and the instructions allowed.
CONVERTED = (
    ("hand-written ll/sc add", "ll-sc", 40, 10),
    ("reading the thread pointer", "thread-pointer", 0, 4),
    ("mutex", "mutex", 20, 0),
    ("recursive mutex", "recursive-mutex", 0, 0),
    ("malloc and free", "malloc", 0, 0),
)
# Of the instructions that stock musl takes where ll and sc are real.
LIBRARY_SHARE = 1.15


def converted(sheet: Sheet, board: str) -> None:
    names = [name for _, name, _, _ in CONVERTED]
    runs = (
        Run("lean", build(board, "atomics", cc="mips1-inline-gcc"), names),
        Run("stock", build(board, "atomics"), names),
    )
    ours, peer = figures(board, *runs)
    our_count, peer_count = figures(MIPS1_HOST, *runs)
    title = f"{board}: mips1-inline-gcc, against mips1-stock-gcc on the stock kernel"
    heading = ("turns", "stock", "faster", "target", f"instructions on {MIPS1_HOST}", "stock")
    rows = sheet.table(title, "operation", *heading, "target")
    for what, name, factor, most in CONVERTED:
        ratio, count = peer[name] / ours[name], round(our_count[name])
        faster, target = f"{ratio:.1f}x", f"{factor}x" if factor else ""
        if factor:
            faster = sheet.target(ratio >= factor, f"{board} converted {what}", faster, target)
        limit = most or int(round(peer_count[name]) * LIBRARY_SHARE)
        counted = sheet.target(count <= limit, f"MIPS I converted {what}", str(count), str(limit))
        times = f"{ours[name]:.1f}", f"{peer[name]:.0f}", faster, target
        rows.append((what, *times, counted, f"{peer_count[name]:.0f}", str(limit)))


def avoided(sheet: Sheet, board: str) -> None:
    common = ["fetch-add", "cas", "fetch-add-64"]
    libras, musl, peer = figures(
        board,
        Run("lean", build(board, "atomics", "ras"), [*common, "tst"]),
        Run("lean", build(board, "atomics", cc="mips1-ras-gcc"), ["mutex"]),
        Run("stock", build(board, "atomics"), [*common, "mutex", "sysmips"]),
    )
    ours = libras | musl
    title = f"{board}: rebuilt, against the stock kernel (turns of a plain loop)"
    rows = sheet.table(title, "operation", "ours", "peer", "peer's", "faster", "target")
    for what, name, peer_what, peer_name, factor in AVOIDED:
        ratio = peer[peer_name] / ours[name]
        result, target = f"{ratio:.1f}x", f"{factor}x" if factor else ""
        if factor:
            label = f"{board} {what} against {peer_what}"
            result = sheet.target(ratio >= factor, label, result, target)
        mine, theirs = f"{ours[name]:.1f}", f"{peer[peer_name]:.0f}"
        rows.append((what, mine, peer_what, theirs, result, target))


def emulated(sheet: Sheet, board: str) -> None:
    # The two figures are close, so take more samples.
    program, names = build(board, "atomics"), [*EMULATED.values()] * 2
    stock, lean = figures(board, Run("stock", program, names), Run("lean", program, names))
    title = f"{board}: not rebuilt (turns of a plain loop)"
    rows = sheet.table(title, "operation", "stock", "lean", "change", "target")
    for what, name in EMULATED.items():
        change = f"{lean[name] / stock[name] - 1:+.1%}"
        change = sheet.target(lean[name] <= stock[name], f"{board} {what}", change, "+0%")
        rows.append((what, f"{stock[name]:.0f}", f"{lean[name]:.0f}", change, "+0%"))


def thread_pointer(sheet: Sheet, board: str) -> None:
    """The one instruction more is that which sets k1."""
    program, name = build(board, "atomics"), "thread-pointer"
    converted = build(board, "atomics", "ras-thread-pointer")
    runs = [("stock", program), ("lean", program), ("lean", converted)]
    stock, lean, ours = figures(board, *(Run(*run, [name]) for run in runs))
    more = round(lean[name]) - round(stock[name])
    heading = ("board", "trapped, stock", "trapped, lean", "target", "ras-thread-pointer")
    rows = sheet.table("Reading the thread pointer (instructions)", *heading)
    cell = sheet.target(more <= 1, f"{board} trapped rdhwr", f"{more:+}", "+1")
    rows.append((board, f"{stock[name]:.0f}", cell, "+1", f"{ours[name]:.0f}"))
