# SPDX-License-Identifier: GPL-2.0
"""Breaking one rule at a time, to see the tests notice."""

import dataclasses
import re
import tomllib
from pathlib import Path

from .. import guest, results
from ..build import kernel, programs
from ..build.kernel import Kernel
from ..paths import CACHE, REPO, TESTING
from ..results import Report
from ..steps import Command, Failure, lock, step

BOOT_SECONDS = 240
HANG_SECONDS = 60
CARGO_MUTANTS = "cargo-mutants@25.0.1"  # The last that Rust 1.85 builds.
# The two sides of each | there have no bit in common, so ^ gives the same.
EQUIVALENT_IN_CORE = r"(k1_sc|prctl)\.rs.*replace \| with \^"
# The toolchain has no mount(8). 4096 is MS_BIND.
BIND_AND_RUN = """
import ctypes, os, sys
for source, target in sys.argv[1:3], sys.argv[3:5]:
    if ctypes.CDLL(None).mount(os.fsencode(source), os.fsencode(target), None, 4096, None):
        sys.exit(f"error: cannot bind {source} to {target}")
os.execvp(sys.argv[5], sys.argv[5:])
"""


@dataclasses.dataclass(frozen=True)
class Mutant:
    """One table in mutants.toml."""

    name: str
    board: str
    test: str
    file: str
    old: str
    new: str
    append: str = ""
    equivalent: str = ""
    hangs_in: str = ""  # The test that it keeps from ever ending.


def rebuild(mutant: Mutant, tree: Path, original: Path, copy: Path, make: Command) -> None:
    """For this build alone, the file and the output directory are replaced by copies.

    Their paths stay the same, so that make rebuilds only what the mutant touches.
    """
    source, changed = tree / mutant.file, copy.with_suffix(".source")
    text = source.read_text()
    if text.count(mutant.old) != 1:
        raise Failure(f"{mutant.file} has {mutant.old!r} {text.count(mutant.old)} times")
    copy.mkdir(parents=True, exist_ok=True)
    changed.write_text(text.replace(mutant.old, mutant.new))
    bind: Command = ["unshare", "--map-root-user", "--mount", "python3", "-c", BIND_AND_RUN]
    step(
        f"building the mutant '{mutant.name}'",
        f"build-{copy.name}",
        ["rsync", "-a", "--delete", f"{original}/", f"{copy}/"],
        [*bind, changed, source, copy, original, *make],
    )


def build(mutant: Mutant) -> tuple[Kernel, Path]:
    """The kernel and the test program, of which one has the mutant in it."""
    built = kernel.built(mutant.board)
    test = next(path for path in programs.selftests(mutant.board) if path.name == mutant.test)
    copies = built.build_dir.parents[1] / "mutant"
    if mutant.file.startswith("tools/"):
        copy = copies / f"{mutant.board}-selftests"
        if test.name in programs.names_in(programs.LIBRAS_TESTS, built.board):
            tree, make = REPO, programs.make_libras_tests(built.board, test.parent)
        else:
            tree, make = built.source, programs.make_selftests(built.board, test.parent)
        rebuild(mutant, tree, test.parent, copy, [*make, test])
        return built, copy / test.name
    mutated = dataclasses.replace(built, build_dir=copies / f"{mutant.board}-mutant")
    make = built.make(*built.board.make_targets)
    rebuild(mutant, built.source, built.build_dir, mutated.build_dir, make)
    return mutated, test


def try_mutant(report: Report, mutant: Mutant) -> None:
    with report.row(mutant.board, f"mutant: {mutant.name}") as row, lock(f"mutant-{mutant.board}"):
        mutated, test = build(mutant)
        job = guest.Job(test)
        seconds = HANG_SECONDS if mutant.hangs_in else BOOT_SECONDS
        guest.run(mutated, [job], mutant.test, mutant.append, seconds=seconds)
        failed = [result.name for result in results.parse(job.output) if not result.passed]
        if mutant.hangs_in:
            last = "".join(job.output[-1:])
            row.expect(job.status is None and f"{mutant.hangs_in} ..." in last, "it did not hang")
            row.note = f"hangs in {mutant.hangs_in}"
        elif mutant.equivalent:
            row.expect(job.status == 0, "it is said to be equivalent, and was caught")
            row.note = f"equivalent: {mutant.equivalent}"
        else:
            row.expect(failed, f"{mutant.test} {job.ending()}, and no test failed")
            row.note = f"caught by {failed[0]}" if failed else ""


def in_kernel(report: Report, board: str) -> None:
    for table in tomllib.loads((TESTING / "mutants.toml").read_text())["mutant"]:
        if table["board"] == board:
            try_mutant(report, Mutant(**table))


def copy_workspace() -> Path:
    """cargo-mutants edits in place, and the core names C headers by relative path."""
    copy = CACHE / "core-mutants"
    excluded = [f"--exclude={name}" for name in ("/.git", "/build", "target")]
    # With their old times, cargo would take the sources for those of the last mutant.
    rsync = ["rsync", "-a", "--no-times", "--delete", *excluded, f"{REPO}/", f"{copy}/"]
    step("copying the workspace", "core-mutants", rsync)
    return copy


def in_core(report: Report) -> None:
    tool = CACHE / "cargo-tools"
    with report.row("host", "mutants of the core") as row:
        install = ["cargo", "install", "--locked", "--debug", "--root", str(tool), CARGO_MUTANTS]
        step("installing cargo-mutants", "cargo-mutants", install)
        run: list[str | Path] = [
            tool / "bin/cargo-mutants",
            "mutants",
            "--package=ras-core",
            "--in-place",
            "--timeout=20",
            f"--exclude-re={EQUIVALENT_IN_CORE}",
        ]
        # 3 means that some timed out, which is a way to be caught. Others may have survived.
        log = step(
            "mutating the core",
            "core-mutants",
            ["sh", "-c", '"$@" || [ $? -eq 3 ]', "sh", *run],
            cwd=copy_workspace(),
        )
        totals = re.findall(r"[1-9]\d* mutants tested.*", log)
        row.expect(totals, "cargo-mutants found nothing to mutate")
        row.expect("missed" not in "".join(totals), "some survived; see mutants.out/missed.txt")
        row.note = "".join(totals[-1:])
