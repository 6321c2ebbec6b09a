# SPDX-License-Identifier: GPL-2.0
"""Running the kselftests on a kernel, and showing that they can fail."""

import re
from collections.abc import Sequence
from pathlib import Path

from .. import guest, results
from ..build import programs
from ..build.kernel import Kernel
from ..guest import Job
from ..results import Report, Row
from ..steps import Failure

SUITE_SECONDS = 1800
KUNIT_ARGUMENTS = "loglevel=7 kunit.enable=1 kunit.autorun=1"


def judge(row: Row, job: Job, kernel: Kernel, log: object) -> None:
    """A skip counts as a failure unless the board or the variant says that it lacks the feature."""
    found = results.parse(job.output)
    for result in found:
        if result.skip_reason in [*kernel.board.lacks, *kernel.variant.lacks]:
            row.skipped += 1
        elif result.skip_reason is not None:
            row.expect(False, f"{result.name} was skipped: {result.skip_reason}")
        else:
            row.expect(result.passed, f"{result.name}; the log is {log}")
    complete = job.status == 0 and f"1..{len(found)}" in job.output
    if not complete and not row.failures:
        row.expect(False, f"{job.name} {job.ending()} after {len(found)} tests; the log is {log}")
    text = "\n".join(job.output)
    if restarts := re.findall(r"# protected: lost 0, (?!ucas|rounds)\w+ counted (\d+)", text):
        row.note = f"{len(restarts)} races, each with {min(map(int, restarts))}+ restarts"
    if cases := re.findall(r"# (\d+) fuzz cases", text):
        row.note = f"{sum(map(int, cases))} cases"
    if sweeps := re.findall(r"(\d+) of (\d+) boundaries", text):
        hit, exist = (sum(map(int, column)) for column in zip(*sweeps, strict=True))
        row.note = f"{hit} of {exist} boundaries hit"


def judge_kunit(row: Row, kernel_lines: list[str], required_suite: str) -> None:
    found = results.parse(kernel_lines)
    row.expect(any(r.name == required_suite for r in found), f"{required_suite} did not run")
    for result in found:
        row.expect(result.passed and result.skip_reason is None, result.name)


def require_known(only: Sequence[str], names: Sequence[str]) -> None:
    if unknown := set(only) - set(names):
        raise Failure(f"ONLY={min(unknown)} is not a test program; choose from {', '.join(names)}")


def run(
    report: Report,
    kernel: Kernel,
    append: str = "",
    only: Sequence[str] = (),
    files: Path | None = None,
) -> list[Job]:
    jobs = [Job(path) for path in programs.selftests(kernel.board.name, kernel.source)]
    require_known(only, [job.name for job in jobs])
    jobs = [job for job in jobs if not only or job.name in only]
    has_kunit = kernel.config().get("CONFIG_RAS_FIXUP_KUNIT_TEST")
    append = f"{KUNIT_ARGUMENTS} " * bool(has_kunit) + append
    boot = guest.run(kernel, jobs, "suite", append, SUITE_SECONDS, files=files)
    for job in jobs:
        with report.row(kernel, job.name) as row:
            judge(row, job, kernel, boot.log)
    if has_kunit:
        with report.row(kernel, "KUnit") as row:
            judge_kunit(row, boot.kernel_lines, "ras_ucas")
    with report.row(kernel, "kernel log") as row:
        boot.require_clean()
        row.passed += 1
    return jobs


def must_fail(
    report: Report, kernel: Kernel, passing: Sequence[Job], pattern: str, append: str
) -> None:
    """Runs the tests that match and did pass again, on a kernel that is told to misbehave."""
    wanted: list[tuple[Job, list[str]]] = []
    for job in passing:
        ran = [r.name for r in results.parse(job.output) if r.passed and r.skip_reason is None]
        if names := [name for name in ran if re.search(pattern, name)]:
            wanted.append((Job(job.program, [w for n in names for w in ("-r", n)]), names))
    with report.row(kernel, f"fail with {append}") as row:
        row.expect(wanted, "there is no such test")
        boot = guest.run(kernel, [job for job, _ in wanted], "broken", append, SUITE_SECONDS)
        boot.require_clean()
        for job, names in wanted:
            failed = [r.name for r in results.parse(job.output) if not r.passed]
            for name in names:
                row.expect(name in failed, f"{name} did not fail; the log is {boot.log}")
