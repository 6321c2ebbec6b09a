# SPDX-License-Identifier: GPL-2.0
"""Other people's tests, on our kernel and on the stock one."""

import re
import shlex
from collections.abc import Callable
from pathlib import Path

from . import guest, kernel, programs, results
from .boards import Board
from .guest import Job
from .paths import CACHE
from .results import Report
from .steps import lock, step

# It needs libnuma, and none of these machines has NUMA.
UNBUILDABLE = {"futex_numa_mpol"}
# Why a test may fail on both kernels, by a pattern for its board and name.
EXPLAINED = {
    "^sh4 futex_requeue_pi_signal_restart": "pthread_kill() in Debian's glibc sends nothing",
}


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
    flags = kernel_flags(board)
    return [
        Job(programs.build(board, path.stem, [path], flags, libraries=["-latomic"]))
        for path in sources
    ]


def rseq(board: Board) -> list[Job]:
    tools = kernel.stock_tree() / "tools"
    directory = tools / "testing/selftests/rseq"
    flags = [*kernel_flags(board), f"-I{tools}/include", f"-I{tools}/arch/{board.arch}/include"]

    def build(name: str) -> Path:
        return programs.build(
            board, f"rseq_{name}", [directory / f"{name}.c", directory / "rseq.c"], flags
        )

    jobs = [Job(build(name)) for name in ("basic_test", "basic_percpu_ops_test")]
    stress = ["-t", "8", "-r", "500", "-1", "2000", "-k"]
    return jobs + [Job(build("param_test"), ["-T", kind, *stress]) for kind in "slbmi"]


def gcc_atomics(board: Board) -> list[Job]:
    programs.compiler("mips1-stock-gcc")  # It fetches GCC's source.
    directory = CACHE / "sources/gcc-atomic-tests"
    with lock("gcc-atomic-tests"):
        if not (directory / "unpacked").exists():
            directory.mkdir(exist_ok=True)
            tar = ["tar", "-xf", str(CACHE / "sources/gcc-14.tar.xz"), "--no-same-owner"]
            tar += ["--strip-components=5", "--wildcards", "*/gcc/testsuite/gcc.dg/atomic/*"]
            step("unpacking GCC's tests", "gcc-tests", tar, ["touch", "unpacked"], cwd=directory)
    jobs = []
    for path in sorted(directory.glob("*.c")):
        text = path.read_text()
        if re.search(r"dg-do run\s*}", text):
            options = re.search(r'dg-options "([^"]*)"', text)
            flags = ["-w", *shlex.split(options[1] if options else "")]
            # libatomic has the operations on objects of more than eight bytes.
            program = programs.build(
                board, path.stem, [path], flags, True, libraries=["-latomic", "-lm"]
            )
            jobs.append(Job(program))
    return jobs


SUITES: dict[str, Callable[[Board], list[Job]]] = {
    "futex": futex,
    "rseq": rseq,
    "gcc.dg/atomic": gcc_atomics,
}


def outcomes(board: str, variant: str, suite: str) -> dict[str, bool]:
    built = kernel.built(board, variant)
    jobs = SUITES[suite](built.board)
    guest.run(built, jobs, suite.partition(".")[0], seconds=900).require_clean()
    found: dict[str, bool] = {}
    for job in jobs:
        name = " ".join([job.name, *job.arguments])
        cases = [r for r in results.parse(job.output) if r.skip_reason is None]
        found |= {f"{name}: {case.name}": case.passed for case in cases}
        found[name] = job.status in (0, 4)  # 4 is kselftest's skip.
    return found


def run(report: Report, board: str, suite: str) -> None:
    with report.row(board, f"{suite} tests") as row:
        stock, ours = outcomes(board, "stock", suite), outcomes(board, "default", suite)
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
