# SPDX-License-Identifier: GPL-2.0
"""The kernel's own Rust tests, on the CPUs for which the series enables Rust."""

from . import guest, kernel, results
from .results import Report

KUNIT = "loglevel=7 kunit.enable=1 kunit.autorun=1"
SAMPLE_EVENT = "rust_sample_loaded"


def run(report: Report, board: str) -> None:
    built = kernel.built(board, "rust-kunit")
    boot = guest.run(built, [], "kunit", f"{KUNIT} tp_printk trace_event={SAMPLE_EVENT}")
    with report.row(built, "Rust's KUnit tests") as row:
        found = results.parse(boot.kernel_lines)
        row.expect(any(r.name == "rust_doctests_kernel" for r in found), "no doctest ran")
        for result in found:
            row.expect(result.passed and result.skip_reason is None, result.name)
        boot.require_clean()
    with report.row(built, "a static key in Rust") as row:
        fired = any(line.startswith(f"{SAMPLE_EVENT}: magic=") for line in boot.kernel_lines)
        row.expect(fired, f"the sample's tracepoint did not fire; the log is {boot.log}")
