# SPDX-License-Identifier: GPL-2.0
"""Building what runs in the guest."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from .. import boards
from ..boards import Board
from ..paths import CACHE, LIBRAS, REPO, SELFTESTS, TESTING
from ..steps import JOBS, Command, lock, output_of, step
from . import c_libraries, checker
from .kernel import work_tree

LIBRAS_TESTS = TESTING / "libras"


@cache
def compiler(name: str) -> str:
    """Builds the compiler's C library first, if it is one of ours."""
    if c_libraries.is_musl_compiler(name):
        c_libraries.musl_sysroot(name)
    return name


def directory(board: Board, name: str) -> Path:
    path = CACHE / "programs" / board.cc / name
    path.mkdir(parents=True, exist_ok=True)
    return path


def libras(board: Board, prefix: Path, destdir: str = "") -> None:
    """Builds, checks and installs it."""
    objects = directory(board, "libras")
    make = ["make", JOBS, "-C", str(LIBRAS), f"O={objects}", f"CC={compiler(board.cc)}"]
    make += [f"AR={board.cross_compile}ar", f"PREFIX={prefix}", f"DESTDIR={destdir}"]
    with lock(f"libras-{board.cc}"):
        step(f"building libras for {board.name}", f"libras-{board.name}", make)
        checker.check_libras(objects / "libras.a", board.cc, board.mips1)
        step(f"installing it in {destdir}{prefix}", f"libras-{board.name}", [*make, "install"])


@cache
def libras_prefix(board_name: str) -> Path:
    board = boards.board(board_name)
    libras(board, directory(board, "prefix"))
    return directory(board, "prefix")


def libras_flags(
    board_name: str, package: str = "ras", kinds: Sequence[str] = ("--cflags", "--libs")
) -> list[str]:
    search = f"--with-path={libras_prefix(board_name)}/lib/pkgconfig"
    return output_of("pkg-config", search, *kinds, package).split()


def build(
    board: Board,
    name: str,
    sources: Command,
    flags: Sequence[str] = (),
    package: str = "",
    cc: str = "",
    libraries: Sequence[str] = (),
) -> Path:
    """A static program, perhaps with the flags of a pkg-config package of ours.

    It is in place only once whole, as other runs may be using it.
    """
    program = directory(board, "bin") / name
    command = [compiler(cc or board.cc), "-O2", "-static", "-pthread", *flags, *map(str, sources)]
    command += [*(libras_flags(board.name, package) if package else []), *libraries]
    with lock(f"program-{board.cc}-{name}"):
        steps = [*command, "-o", f"{program}.new"], ["mv", f"{program}.new", str(program)]
        step(f"building {name}", f"program-{board.name}-{name}", *steps)
    return program


@cache
def init(board_name: str) -> Path:
    return build(boards.board(board_name), "init", [TESTING / "init.c"], ["-s"])


@cache
def busybox(board_name: str) -> Path:
    """The directory with the program and the list of its applets."""
    board = boards.board(board_name)
    return Path(output_of(REPO / "scripts/build-busybox", compiler(board.cc), board.cross_compile))


def make_selftests(board: Board, output: Path, tree: Path | None = None) -> Command:
    """As a user would, by the patched tree's own kselftest rules."""
    source = (tree or work_tree()) / SELFTESTS.relative_to(REPO)
    make: list[str | Path] = ["make", JOBS, "-C", source]
    return [*make, f"OUTPUT={output}", f"CC={compiler(board.cc)}", "USERLDFLAGS=-s"]


def make_libras_tests(board: Board, output: Path, tree: Path | None = None) -> Command:
    """From the checkout, as no kernel tree has them."""
    make: list[str | Path] = ["make", JOBS, "-C", LIBRAS_TESTS, f"KERNEL={tree or work_tree()}"]
    return [*make, f"OUTPUT={output}", f"CC={compiler(board.cc)}", "LDFLAGS=-s"]


def names_in(folder: Path, board: Board) -> set[str]:
    sources = [*folder.glob("*_test.c"), *folder.glob(f"{board.arch}/*_test.c")]
    return {source.stem for source in sources}


def selftest_names(board: Board) -> list[str]:
    """Known without building anything."""
    return sorted(names_in(SELFTESTS, board) | names_in(LIBRAS_TESTS, board))


def selftests(board_name: str, tree: Path | None = None) -> list[Path]:
    """Those of that kernel tree, if it has them, and the tests of libras."""
    if not tree or not (tree / SELFTESTS.relative_to(REPO)).is_dir():
        tree = work_tree()
    # A tree with an older series has its own tests of libras, by the same names.
    found = {p.name: p for p in [*libras_tests(board_name, tree), *kselftests(board_name, tree)]}
    return [found[name] for name in sorted(found)]


@cache
def kselftests(board_name: str, tree: Path) -> list[Path]:
    board = boards.board(board_name)
    output = directory(board, f"kselftest-{tree.parent.name}")
    make = make_selftests(board, output, tree)
    with lock(f"selftests-{board.cc}"):
        log = step(
            f"building the selftests for {board.name}",
            f"selftests-{board.name}",
            make,
            [*make, "--silent", "COLLECTION=ras", "emit_tests"],
        )
    return [output / line[4:] for line in log.splitlines() if line.startswith("ras:")]


@cache
def libras_tests(board_name: str, tree: Path) -> list[Path]:
    board = boards.board(board_name)
    output = directory(board, f"libras-tests-{tree.parent.name}")
    make = make_libras_tests(board, output, tree)
    with lock(f"libras-tests-{board.cc}"):
        step(f"building the tests of libras for {board.name}", f"libras-tests-{board.name}", make)
    checker.check_libras(output / "obj/libras/libras.a", board.cc, board.mips1)
    return [output / name for name in names_in(LIBRAS_TESTS, board)]
