# SPDX-License-Identifier: GPL-2.0
"""Our builds of musl and glibc. Each comes with our flags, and without them for comparison."""

from functools import cache
from pathlib import Path

from ..boards import Board
from ..paths import CACHE, REPO
from ..steps import Failure, output_of

INLINE, STOCK = "inline", "stock"
GLIBC_BOARDS = ["mips32", "armv5"]


def musl_compiler(board: Board, flavour: str, mips1: bool = False) -> str:
    """Its name. With `mips1` it is for MIPS I, whose programs any MIPS board runs."""
    if mips1 or board.mips1:
        return f"mips1-{flavour}{'-be' * board.big_endian}-gcc"
    return f"{'armv5' if board.arch == 'arm' else board.name}-{flavour}-gcc"


def is_musl_compiler(name: str) -> bool:
    return "-linux-" not in name


@cache
def musl_sysroot(compiler: str, goal: str = "") -> Path:
    """Builds it first. The goal is one of scripts/build-musl's, by default the compiler."""
    toolchain, _, driver = compiler.rpartition("-")
    output_of(REPO / "scripts/build-musl", toolchain, goal or driver)
    return CACHE / "musl" / toolchain


@cache
def glibc(board_name: str, flavour: str) -> Path:
    """The directory of its shared libraries."""
    if board_name not in GLIBC_BOARDS:
        raise Failure(
            f"LIBC={flavour} has a glibc for {' and '.join(GLIBC_BOARDS)} alone; "
            f"for {board_name}, build the program with a compiler in tools/musl/"
        )
    return Path(output_of(REPO / "scripts/build-glibc", board_name, flavour))
