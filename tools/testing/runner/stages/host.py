# SPDX-License-Identifier: GPL-2.0
"""Test suites that have a runner of their own."""

import re
import subprocess
from pathlib import Path

from ..build import checker
from ..paths import REPO, TESTING
from ..results import Report
from ..steps import Failure, log_path, step

CORE_MANIFEST = TESTING / "core/Cargo.toml"
CARGO_PASSED, UNITTEST_PASSED = r"test result: ok\. (\d+) passed", r"Ran (\d+) test"


def tests_passed(pattern: str, log: str) -> int:
    """A suite whose tests are not found succeeds too."""
    if not (count := sum(map(int, re.findall(pattern, log)))):
        raise Failure("no test was found")
    return count


def cargo_tests(report: Report, manifest: Path) -> None:
    name = manifest.parent.name
    with report.row("host", f"cargo test: {name}") as row:
        log = step(f"testing {name}", f"test-{name}", checker.cargo("test", manifest))
        row.passed = tests_passed(CARGO_PASSED, log)


def python_tests(report: Report, name: str, directory: Path) -> None:
    with report.row("host", f"tests of the {name}") as row:
        command = ["python3", "-B", "-m", "unittest", "discover", "-s", str(directory)]
        log = step(f"testing the {name}", f"test-{name}", command)
        row.passed = tests_passed(UNITTEST_PASSED, log)


def other_linux(report: Report, version: str, board: str) -> None:
    """A runner knows one version of Linux, so this starts another, for the board's stage alone."""
    with report.row(board, f"Linux {version}") as row:
        command = ["make", "-s", "-C", str(REPO), "test-full", f"ONLY={board}", f"LINUX={version}"]
        done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
        table = log_path(f"linux-{version}-{board}")
        table.write_text(done.stdout)
        totals = re.search(r"^(\d+) passed, \d+ failed, (\d+) skipped$", done.stdout, re.MULTILINE)
        if not totals:
            raise Failure(f"{' '.join(command)} ended without a result")
        row.passed, row.skipped = int(totals[1]), int(totals[2])
        row.failures = re.findall(r"^FAILED (.*)", done.stdout, re.MULTILINE)
        if done.returncode and not row.failures:
            raise Failure(f"{' '.join(command)} failed; its table is {table}")
