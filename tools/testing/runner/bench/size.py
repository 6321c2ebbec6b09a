# SPDX-License-Identifier: GPL-2.0
"""What the feature adds to a kernel's text and data."""

import re

from ..build import kernel
from ..steps import output_of
from .overhead import has_rust
from .sheet import Sheet

LIMIT = 24 * 1024
DROPPED_BY_THE_LINK = re.compile(r"^\.(?:modinfo|export_symbol) +(\d+)", re.MULTILINE)


def image_size(board: str, variant: str) -> int:
    """Before the final link, whose padding comes and goes a page at a time."""
    built = kernel.built(board, variant)
    size, whole = f"{built.board.cross_compile}size", built.build_dir / "vmlinux.o"
    text_and_data = output_of(size, whole).splitlines()[1].split()[:2]
    dropped = DROPPED_BY_THE_LINK.findall(output_of(size, "-A", whole))
    return sum(map(int, text_and_data)) - sum(map(int, dropped))


def measure(sheet: Sheet, board: str) -> None:
    steps = [("ras_fixup by WebAssembly", "stock", "lean", LIMIT)]
    if has_rust(board):
        steps = [
            ("ras_fixup by WebAssembly", "stock", "wasm", LIMIT),
            ("ras_fixup with CONFIG_RUST", "off", "lean", LIMIT),
            ("CONFIG_RUST itself", "stock", "off", 0),
        ]
    rows = sheet.table("Text and data (bytes)", "board", "what", "kernels", "adds", "target")
    for what, without, with_it, limit in steps:
        more = image_size(board, with_it) - image_size(board, without)
        cell, target = f"{more:,}", f"{limit:,}" if limit else ""
        if limit:
            cell = sheet.target(more <= limit, f"{board} size of {what}", cell, target)
        rows.append((board, what, f"{with_it} - {without}", cell, target))
