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


def cargo_tests(report: Report, manifest: Path) -> None:
    name = manifest.parent.name
    with report.row("host", f"cargo test: {name}") as row:
        log = step(f"testing {name}", f"test-{name}", checker.cargo("test", manifest))
        row.passed = sum(map(int, re.findall(r"test result: ok\. (\d+) passed", log)))


def series_tests(report: Report) -> None:
    with report.row("host", "applying the series") as row:
        command = ["python3", "-B", "-m", "unittest", "discover", "-s", str(TESTING / "series")]
        row.passed = int(
            re.findall(r"Ran (\d+) test", step("testing the series", "test-series", command))[0]
        )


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
