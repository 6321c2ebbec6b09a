# SPDX-License-Identifier: GPL-2.0
"""glibc's own tests of threads and of thread-local storage.

They are built once, without our flags, as the programs of an existing system are. Whatever
passes with the ordinary library on the stock kernel must pass with ours on ours.
"""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from .. import boards, guest
from ..boards import Board
from ..build import c_libraries, installed, kernel, programs
from ..build.c_libraries import INLINE, STOCK
from ..guest import Job
from ..results import Report
from ..steps import JOBS, log_path, step

# By directory, the names of the tests and of the libraries that they load. Left out are
# two that take the guest too long, and three with very many libraries or threads.
CHOSEN = {
    "nptl": r"(?!tst-mutex10|tst-pthread-timedlock-lockloop).*",
    "elf": r"tst-tls(?!-manydynamic|20|gap).*",
}
# Static tests need glibc's archives, which we do not build. The kinds that need a
# container or glibc's internals are in other lists, and are left out as well.
NAMES = "names: ; @echo $(filter-out $(tests-static) $(tests-unsupported),$(tests)) " + (
    "$(modules-names:=.so)"
)
# At -O2, GCC takes over five minutes for this test's one huge function.
HUGE_FUNCTION = "CFLAGS-tst-audit-threads.c=-O1"
SECONDS, BOOT_SECONDS = 300, 3600
ENVIRONMENT = {"LD_LIBRARY_PATH": "/tests", "TIMEOUTFACTOR": "5"}


def build(board: Board, root: Path) -> list[str]:
    """Puts the tests into /tests below that root, and returns their names."""
    top = c_libraries.glibc(board.name, STOCK).parent

    def make(directory: str, *goals: str) -> list[str]:
        where = [f"-C{top}/source/{directory}", f"objdir={top}/objects", f"subdir={directory}"]
        return ["make", "--silent", JOBS, *where, "..=../", HUGE_FUNCTION, *goals]

    built: list[Path] = []
    commands = [make("support", f"{top}/objects/support/libsupport_nonshared.a")]
    for directory, pattern in CHOSEN.items():
        listing = installed.output(*make(directory, f"--eval={NAMES}", "names"))
        # Warnings come first.
        names = listing.splitlines()[-1].split()
        paths = [top / "objects" / directory / n for n in names if re.fullmatch(pattern, n)]
        commands.append(make(directory, *map(str, paths)))
        built += paths
    step(f"building glibc's tests for {board.name}", f"glibc-tests-{board.name}", *commands)
    (files := root / "tests").mkdir(parents=True)
    # They name their libraries by where those were built.
    (objects := root / (top / "objects").relative_to("/")).mkdir(parents=True)
    for directory in CHOSEN:
        (objects / directory).symlink_to("/tests")
    # Some open a file of this name, and some need the shell that a script brings along.
    (root / "Makefile").write_text("#!/bin/sh\n")
    (root / "Makefile").chmod(0o755)
    for path in built:
        installed.output(f"{board.cross_compile}strip", path, "-o", files / path.name)
    return sorted({path.name for path in built if path.suffix != ".so"})


def failing(board: Board, names: Sequence[str], root: Path, libc: str) -> list[str]:
    limiter = programs.build(board, "time_limit", [installed.SOURCES / "time_limit.c"])
    jobs = {
        name: Job(limiter, [str(SECONDS), f"/tests/{name}"], environment=ENVIRONMENT)
        for name in names
    }
    built = kernel.built(board.name, "default" if libc == INLINE else "stock")
    boot = guest.run(built, [*jobs.values()], "glibc", seconds=BOOT_SECONDS, files=root, libc=libc)
    boot.require_clean()
    return [name for name, job in jobs.items() if job.status != 0]


def run(report: Report, board_name: str) -> None:
    board = boards.board(board_name)
    with report.row(board_name, "glibc's tests") as row:
        root = programs.directory(board, "glibc-tests")
        shutil.rmtree(root)
        names = build(board, root)
        ours = failing(board, names, root, INLINE)
        # How a test does without us matters only if it fails with us.
        both = failing(board, ours, root, STOCK) if ours else []
        for name in names:
            if name not in both:
                row.expect(name not in ours, f"{name} passes only without us")
        record = log_path(f"glibc-tests-{board_name}-names")
        record.write_text("".join(f"{n}{' fails without us too' * (n in both)}\n" for n in names))
        row.skipped, row.note = len(both), f"skipped ones fail without us too; see {record}"
