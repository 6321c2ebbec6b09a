# SPDX-License-Identifier: GPL-2.0
"""Test suites that have a runner of their own."""

import re
from pathlib import Path

from . import checker
from .paths import TESTING
from .results import Report
from .steps import step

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


def installed_libras(report: Report, board: str) -> None:
    with report.row(board, "installed libras, examples") as row:
        command = [str(TESTING / "check-libras"), board]
        log = step(f"using libras on {board}", f"check-libras-{board}", command)
        row.passed = len(re.findall(r"^ok ", log, re.MULTILINE))
