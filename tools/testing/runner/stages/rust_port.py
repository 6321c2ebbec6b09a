# SPDX-License-Identifier: GPL-2.0
"""The kernel's own Rust tests, on the CPUs for which the series enables Rust."""

from .. import guest
from ..build import kernel
from ..results import Report
from . import suite

SAMPLE_EVENT = "rust_sample_loaded"


def run(report: Report, board: str) -> None:
    built = kernel.built(board, "rust-kunit")
    append = f"{suite.KUNIT_ARGUMENTS} tp_printk trace_event={SAMPLE_EVENT}"
    boot = guest.run(built, [], "kunit", append)
    with report.row(built, "Rust's KUnit tests") as row:
        suite.judge_kunit(row, boot.kernel_lines, "rust_doctests_kernel")
        boot.require_clean()
    with report.row(built, "a static key in Rust") as row:
        fired = any(line.startswith(f"{SAMPLE_EVENT}: magic=") for line in boot.kernel_lines)
        row.expect(fired, f"the sample's tracepoint did not fire; the log is {boot.log}")
