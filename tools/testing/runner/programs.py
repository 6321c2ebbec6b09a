# SPDX-License-Identifier: GPL-2.0
"""Building what runs in the guest."""

from functools import cache
from pathlib import Path

from .boards import Board
from .kernel import work_tree
from .paths import CACHE, REPO, TESTING
from .steps import JOBS, lock, output_of, step


@cache
def compiler(name: str) -> str:
    """Builds the compiler's C library first, if it is one of ours."""
    if name.startswith("mips1-"):
        output_of(REPO / "scripts/build-musl", name.split("-")[1])
    return name


def directory(board: Board, name: str) -> Path:
    path = CACHE / "programs" / board.cc / name
    path.mkdir(parents=True, exist_ok=True)
    return path


def init(board: Board) -> Path:
    source, program = TESTING / "init.c", directory(board, "init") / "init"
    built_from = program.with_name("init.c")
    with lock(f"init-{board.cc}"):
        if not built_from.exists() or built_from.read_text() != source.read_text():
            flags = ["-O2", "-Wall", "-static", "-s"]
            command = [compiler(board.cc), *flags, "-o", str(program), str(source)]
            step("building init", f"init-{board.name}", command)
            built_from.write_text(source.read_text())
    return program


def selftests(board: Board) -> list[Path]:
    """Built as a user would, by the patched tree's own kselftest rules."""
    output = directory(board, "kselftest")
    make: list[str | Path] = ["make", JOBS, "-C", work_tree() / "tools/testing/selftests/ras"]
    make += [f"OUTPUT={output}", f"CC={compiler(board.cc)}", "USERLDFLAGS=-s"]
    with lock(f"selftests-{board.cc}"):
        log = step(
            f"building the selftests for {board.name}",
            f"selftests-{board.name}",
            make,
            [*make, "--silent", "COLLECTION=ras", "emit_tests"],
        )
    return [output / line[4:] for line in log.splitlines() if line.startswith("ras:")]
