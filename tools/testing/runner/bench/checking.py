# SPDX-License-Identifier: GPL-2.0
"""How ras-check's time grows with the code that it is given."""

import re
import statistics
from pathlib import Path

from .. import boards
from ..build import checker, programs
from ..build.installed import output
from .sampling import cpu_seconds
from .sheet import Sheet

COPIES = (10, 100)
RUNS = 3


def repeated_text(board: boards.Board, library: Path, copies: int) -> Path:
    text = programs.directory(board, "generated") / "text"
    output(f"{board.cross_compile}objcopy", "-O", "binary", "-j", ".text", library, text)
    source, result = f'.rept {copies}; .balign 4; .incbin "{text}"; .endr\n', text.with_suffix(".o")
    output(f"{board.cross_compile}as", "-o", result, text=source)
    return result


def row(what: str, file: Path) -> tuple[str, str, str]:
    command = [checker.program(release=True), file]
    regions = re.findall(r"^(\d+) sequences", output(*command), re.MULTILINE)[0]
    seconds = statistics.median(cpu_seconds(command)[0] for _ in range(RUNS))
    return what, f"{int(regions):,}", f"{seconds:.2f}"


def measure(sheet: Sheet, name: str) -> None:
    board = boards.board(name)
    library = Path(output(board.cc, "-print-file-name=libc.so.6").strip())
    rows = sheet.table("ras-check on Debian's glibc", "input", "sequences", "CPU seconds")
    rows.append(row(f"{name} {library.name}", library))
    for copies in COPIES:
        rows.append(row(f"its .text, {copies} times", repeated_text(board, library, copies)))
