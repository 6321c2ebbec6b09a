# SPDX-License-Identifier: GPL-2.0
"""make bench. Documentation/ras_fixup/performance.rst has the method."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from . import boards, guest, kernel, programs
from .emulator import ICOUNT_SHIFT
from .paths import SELFTESTS, TESTING
from .results import print_table
from .steps import Failure, output_of

R3000_ROUNDS = 7
THREADS = ["threads-2", "threads-20", "threads-200"]
SIZE_LIMIT = 16 * 1024
Figures = dict[str, float]


class Table:
    def __init__(self, *heading: str) -> None:
        self.rows: list[Sequence[str]] = [(*heading, "target", "")]
        self.missed = 0

    def add(self, *cells: str, target: str = "", met: bool = True) -> None:
        self.rows.append((*cells, target, "MISSED" if not met else "met" if target else ""))
        self.missed += not met


def build(board_name: str, source: str, with_libras: bool = False, cc: str = "") -> Path:
    flags = ["-D_GNU_SOURCE", f"-I{SELFTESTS}", *(["-DWITH_LIBRAS"] * with_libras)]
    sources = [TESTING / f"bench/{source}.c", SELFTESTS / "harness.c"]
    name = f"{source}-{'libras' if with_libras else cc or 'plain'}"
    return programs.build(boards.board(board_name), name, sources, flags, with_libras, cc)


def measure(
    board: str, variant: str, runs: Sequence[tuple[Path, Sequence[str]]], rounds: int = 1
) -> list[Figures]:
    """One boot, in which the runs take turns. Instructions under -icount, otherwise ns."""
    built = kernel.built(board, variant)
    jobs = [guest.Job(program, arguments) for program, arguments in [*runs] * rounds]
    boot = guest.run(built, jobs, "bench")
    boot.require_clean()
    unit = 1 if built.board.smp or built.board.mips1 else 2**ICOUNT_SHIFT
    samples: list[dict[str, list[float]]] = [defaultdict(list) for _ in runs]
    for number, job in enumerate(jobs):
        if job.status != 0:
            raise Failure(f"{job.name} {job.ending()}; the log is {boot.log}")
        for name, value in map(str.split, job.output):
            samples[number % len(runs)][name].append(float(value) / unit)
    return [{name: statistics.median(values) for name, values in s.items()} for s in samples]


def compare(
    table: Table, what: str, ours: float, peer_name: str, peer: float, unit: str, factor: float = 0
) -> None:
    ratio = peer / ours if ours > 0 else 0
    cells = (what, f"{ours:.1f} {unit}", peer_name, f"{peer:.1f} {unit}", f"{ratio:.2f}x faster")
    table.add(*cells, target=f"{factor:g}x" if factor else "", met=ratio >= factor)


def alone(table: Table, what: str, ours: float, unit: str) -> None:
    table.add(what, f"{ours:.1f} {unit}", "", "", "")


def r3000_atomics(table: Table) -> None:
    libras, plain = build("r3000", "atomics", with_libras=True), build("r3000", "atomics")
    runs = [
        (libras, ["fetch-add", "cas", "tst", "fetch-add-64"]),
        (plain, ["fetch-add", "cas", "sysmips", "mutex", "ucas-uniprocessor"]),
        (build("r3000", "atomics", cc="mips1-ras-gcc"), ["mutex"]),
    ]
    ours, peer, musl = measure("r3000", "default", runs, R3000_ROUNDS)
    for name in ("fetch-add", "cas"):
        compare(table, f"r3000 {name}", ours[name], "trapped ll/sc", peer[name], "ns", 100)
        compare(table, f"r3000 {name}", ours[name], "sysmips", peer["sysmips"], "ns", 25)
    compare(table, "r3000 musl mutex", musl["mutex"], "stock musl", peer["mutex"], "ns", 30)
    compare(table, "r3000 /dev/tst", ours["tst"], "sysmips", peer["sysmips"], "ns")
    alone(table, "r3000 fetch-add-64", ours["fetch-add-64"], "ns")
    alone(table, "r3000 ucas-uniprocessor", peer["ucas-uniprocessor"], "ns")
    ours, peer = measure("r3000", "default", [(libras, THREADS), (plain, THREADS)])
    for name in THREADS:
        compare(table, f"r3000 {name}", ours[name], "trapped ll/sc", peer[name], "ns")


def qemu_atomics(table: Table, board: str, peer_name: str) -> None:
    common = ["fetch-add", "cas", *THREADS]
    runs = [
        (build(board, "atomics", with_libras=True), [*common, "fetch-add-64"]),
        (build(board, "atomics"), common),
    ]
    ours, peer = measure(board, "lean", runs)
    for name in ("fetch-add", "cas"):
        mine, theirs = round(ours[name]), round(peer[name])
        if board == "sh4":
            cells = (f"{mine} insn", peer_name, f"{theirs} insn", f"{mine - theirs:+} insn")
            table.add(f"{board} {name}", *cells, target="+4", met=mine - theirs <= 4)
        else:
            compare(table, f"{board} {name}", mine, peer_name, theirs, "insn", 1.7)
    alone(table, f"{board} fetch-add-64", ours["fetch-add-64"], "insn")
    for name in THREADS:
        compare(table, f"{board} {name}", ours[name], peer_name, peer[name], "insn")


def ucas_tiers(table: Table) -> None:
    for board, unit, tiers in (
        ("mips32", "insn", ["ucas-native", "ucas-uniprocessor", "ucas-gate"]),
        ("armv7-smp", "ns", ["ucas-native", "ucas-gate"]),
    ):
        for name, figure in measure(board, "default", [(build(board, "atomics"), tiers)])[
            0
        ].items():
            alone(table, f"{board} {name}", figure, unit)


def image_size(board: str, variant: str) -> int:
    built = kernel.built(board, variant)
    sizes = output_of(f"{built.board.cross_compile}size", built.build_dir / "vmlinux")
    return sum(map(int, sizes.splitlines()[1].split()[:2]))


def overhead(table: Table, board: str) -> None:
    program = build(board, "overhead")
    (stock,) = measure(board, "stock", [(program, [])])
    none, spread, worst = measure(
        board, "lean", [(program, []), (program, ["spread"]), (program, ["worst"])]
    )
    is_mips = board == "mips32"
    for name in ("system-call", "tlb-refill")[: 1 + is_mips]:
        before, after = round(stock[name]), round(none[name])
        cells = (f"{board} {name}", str(before), str(after), f"{after - before:+} insn")
        table.add(*cells, target=f"+{int(is_mips)}", met=after - before <= is_mips)
    for name in ("interrupt", "page-fault", "context-switch", "signal"):
        for label, figures, limit in (
            ("", none, 2),
            (", 16 ranges", spread, 5),
            (", 16 ranges, filter missed", worst, 0),
        ):
            percent = 100 * (figures[name] / stock[name] - 1)
            cells = (
                f"{board} {name}{label}",
                f"{stock[name]:.0f}",
                f"{figures[name]:.0f}",
                f"{percent:+.1f}%",
            )
            table.add(*cells, target=f"+{limit}%" * bool(limit), met=not limit or percent <= limit)

    bare, off, lean = (image_size(board, variant) for variant in ("stock", "off", "lean"))
    cells = (f"{board} text and data", str(off), str(lean), f"{lean - off:+} bytes")
    table.add(*cells, target=f"+{SIZE_LIMIT}", met=lean - off <= SIZE_LIMIT)
    if board != "sh4":
        table.add(f"{board} CONFIG_RUST itself", str(bare), str(off), f"{off - bare:+} bytes")


def run(only: Sequence[str]) -> int:
    """With board names, measures those alone."""
    speed = Table("operation", "ours", "peer", "peer's", "result")
    cost = Table("cost to everyone else", "without", "with", "result")

    def wanted(*names: str) -> list[str]:
        return [name for name in names if not only or name in only]

    if wanted("r3000"):
        r3000_atomics(speed)
    for board in wanted("armv5", "sh4"):
        qemu_atomics(speed, board, "inline gUSA" if board == "sh4" else "libgcc and kuser")
    if wanted("armv7-smp"):
        ucas_tiers(speed)
    for board in wanted("sh4", "armv5", "mips32"):
        overhead(cost, board)
    print_table(speed.rows)
    print_table(cost.rows)
    print(f"\n{speed.missed + cost.missed} targets missed")
    return 1 if speed.missed + cost.missed else 0
