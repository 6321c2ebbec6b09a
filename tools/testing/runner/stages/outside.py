# SPDX-License-Identifier: GPL-2.0
"""Other people's tests, on our kernel and on the stock one."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from .. import boards, guest, results
from ..boards import Board
from ..build import kernel, programs
from ..build.kernel import Kernel
from ..guest import Job
from ..paths import TESTING
from ..results import Report, Row
from ..steps import step

# It needs libnuma, and none of these machines has NUMA.
UNBUILDABLE = {"futex_numa_mpol"}
# The rseq tests register for themselves, as their own scripts arrange.
ENVIRONMENT = "GLIBC_TUNABLES=glibc.pthread.rseq=0"
# A tmpfs root may take half of the memory, and on sh4 GCC's tests need more.
ROOT = "rootfstype=ramfs"
# Why a test may fail on both kernels, by a pattern for its board and name.
EXPLAINED = {
    "^sh4 (futex_requeue_pi_signal_restart|.*urcu_multiflavor|.*rcutorture_urcu_signal)": (
        "pthread_kill() in Debian's glibc sends nothing"
    ),
    "^sh4 .*rcutorture_urcu_qsbr": "it asserts that a new thread's own counter is 0, and it is not",
    "^armv5 c11-atomic-exec-5": "it tests floating-point exceptions, and soft float raises none",
}
# Constants that do not suit a slow machine.
ADJUSTED = {
    # Its ten waiters must be asleep by then, which one 60 MHz CPU cannot manage.
    "robust_list.c": ("SLEEP_US 100\n", "SLEEP_US 100000\n"),
    # The count that it has for some other targets. Its own takes a quarter of an hour.
    "c11-atomic-exec-5.c": ("ITER_COUNT 10000\n", "ITER_COUNT 100\n"),
}


def adjusted(board: Board, source: Path) -> Path:
    if source.name not in ADJUSTED:
        return source
    copy = programs.directory(board, "adjusted") / source.name
    copy.write_text(source.read_text().replace(*ADJUSTED[source.name]))
    return copy


def kernel_flags(board: Board) -> list[str]:
    stock = kernel.built(board.name, "stock")
    headers = stock.build_dir / "usr/include"
    if not (headers / "linux/futex.h").exists():
        step(f"installing the headers of {stock}", f"headers-{stock}", stock.make("headers"))
    tools = stock.source / "tools"
    paths = [tools / "testing/selftests", tools / "testing/selftests/futex/include"]
    return ["-w", "-D_GNU_SOURCE", "-isystem", str(headers), *(f"-I{path}" for path in paths)]


def futex(board: Board) -> list[Job]:
    directory = kernel.stock_tree() / "tools/testing/selftests/futex/functional"
    sources = [path for path in sorted(directory.glob("*.c")) if path.stem not in UNBUILDABLE]
    flags = [*kernel_flags(board), f"-I{directory}"]
    return [
        Job(
            programs.build(board, path.stem, [adjusted(board, path)], flags, libraries=["-latomic"])
        )
        for path in sources
    ]


def rseq(board: Board) -> list[Job]:
    tools = kernel.stock_tree() / "tools"
    directory = tools / "testing/selftests/rseq"
    includes = [directory, tools / "include", tools / f"arch/{board.arch}/include"]
    flags = [*kernel_flags(board), *(f"-I{path}" for path in includes)]
    flags += ["-include", str(TESTING / "rseq-compat.h")]

    def build(name: str, option: str = "") -> Path:
        sources = [directory / f"{name}.c", directory / "rseq.c"]
        return programs.build(board, f"rseq_{name}{option}", sources, [*flags, *option.split()])

    by_cid = "-DBUILDOPT_RSEQ_PERCPU_MM_CID"
    # basic_percpu_ops_test switches 20 million times. param_test has its cases, with a count.
    basics = [build(name) for name in ("basic_test", "syscall_errors_test")]
    stressed = [build("param_test", option) for option in ("", by_cid, "-DRSEQ_COMPARE_TWICE")]
    # Delays and signals inside the critical sections, as in run_param_test.sh.
    stress = ["-t", "6", "-r", "200", "-4", "2000", "-7", "-1", "-m", "5", "-k"]
    jobs = [Job(program, ["-T", kind, *stress]) for program in stressed for kind in "slbmi"]
    return [*map(Job, basics), *jobs]


SUITES: dict[str, Callable[[Board], list[Job]]] = {
    "futex": futex,
    "rseq": rseq,
}


def outcomes(
    built: Kernel, suite: str, planned: list[Job], library_dirs: Sequence[Path] = ()
) -> dict[str, bool]:
    jobs = [Job(job.program, job.arguments) for job in planned]
    append = f"{ROOT} {ENVIRONMENT}"
    guest.run(built, jobs, suite, append, seconds=900, library_dirs=library_dirs).require_clean()
    found: dict[str, bool] = {}
    for job in jobs:
        name = " ".join([job.name, *job.arguments])
        cases = [r for r in results.parse(job.output) if r.skip_reason is None]
        found |= {f"{name}: {case.name}": case.passed for case in cases}
        found[name] = job.status in (0, 4)  # 4 is kselftest's skip.
    return found


def compare(row: Row, board: str, stock: dict[str, bool], ours: dict[str, bool]) -> None:
    reasons = set()
    for name in sorted({*stock, *ours}):
        if ours.get(name) or stock.get(name):
            row.expect(ours.get(name), f"{name} passes only on the stock kernel")
        elif why := [
            text for pattern, text in EXPLAINED.items() if re.search(pattern, f"{board} {name}")
        ]:
            row.skipped += 1
            reasons.update(why)
        else:
            row.expect(False, f"{name} fails on both kernels, and nothing explains it")
    row.note = "fail on both: " * bool(reasons) + "; ".join(sorted(reasons))


def run(report: Report, board: str, suite: str) -> None:
    with report.row(board, f"{suite} tests") as row:
        jobs = SUITES[suite](boards.board(board))
        stock, ours = (outcomes(kernel.built(board, v), suite, jobs) for v in ("stock", "default"))
        compare(row, board, stock, ours)
