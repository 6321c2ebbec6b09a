# SPDX-License-Identifier: GPL-2.0
"""musl's locks as sites, beside the same musl with no atomicity at all."""

from .. import boards
from ..build import c_libraries
from .inline import codes
from .sampling import Run, build, figures
from .sheet import Sheet

OPERATIONS = {"mutex": "mutex", "malloc and free": "malloc"}
MOST_FACTOR = 1.05


def measure(sheet: Sheet, board: str) -> None:
    code, names = codes(board)[0], list(OPERATIONS.values())
    inline, stock = (
        c_libraries.musl_compiler(boards.board(board), flavour)
        for flavour in (c_libraries.INLINE, c_libraries.STOCK)
    )
    not_atomic = f"-L{c_libraries.musl_sysroot(inline, 'plain')}/plain"
    ours, plain, peer = figures(
        code.host,
        Run("lean", build(board, "atomics", cc=inline), names),
        Run("lean", build(board, "atomics", cc=inline, options=(not_atomic,)), names),
        Run("stock", build(board, "atomics", cc=stock), names),
    )
    title = "musl, in a threaded program (instructions)"
    rows = sheet.table(title, "code", "operation", "stock", "ours", "not atomic", "ratio", "target")
    for what, name in OPERATIONS.items():
        ratio, most = ours[name] / plain[name], f"{MOST_FACTOR}x"
        cell = sheet.target(ratio <= MOST_FACTOR, f"{code.name} {what}", f"{ratio:.2f}x", most)
        rows.append((code.name, what, *(f"{f[name]:.0f}" for f in (peer, ours, plain)), cell, most))
