# SPDX-License-Identifier: GPL-2.0
"""make patches, used as a build system would: with patch and kbuild, and no Rust tool."""

import dataclasses
import re
import shutil
import tempfile
from functools import cache
from pathlib import Path

from .. import boards
from ..build import kernel
from ..build.kernel import Kernel
from ..paths import CACHE, REPO, VERSIONS
from ..results import Report
from ..steps import Command, lock, output_of, step
from . import suite

VERSION = VERSIONS[0]
TOP = CACHE / f"linux-{VERSION}/exported"
RUST_TOOL = re.compile(r"rust|cargo|clippy|bindgen|wasm|lld")


class WithoutRust(Kernel):
    def make(self, *arguments: str) -> Command:
        return ["env", f"PATH={TOP}/bin", *super().make(*arguments)]


@cache
def tree() -> Path:
    """Only files that changed get a new date, so that a later run rebuilds little."""
    stock = kernel.stock_tree(VERSION)
    with lock("exported"):
        shutil.rmtree(TOP / "bin", ignore_errors=True)
        (TOP / "bin").mkdir(parents=True)
        for tool in Path("/usr/bin").iterdir():
            if not RUST_TOOL.search(tool.name):
                (TOP / "bin" / tool.name).symlink_to(tool)
        with tempfile.TemporaryDirectory(dir=TOP) as directory:
            patches, fresh = Path(directory, "patches"), Path(directory, "linux")
            output_of(REPO / "scripts/ras-series", "patches", stock, patches)
            # patch and rsync replace files and do not edit them, so hard links are safe.
            apply: Command = ["patch", "-p1", "-F0", "--no-backup-if-mismatch", "-d", fresh]
            step(
                "applying the exported patches",
                "exported",
                ["cp", "-al", stock, fresh],
                *([*apply, "-i", patch] for patch in sorted(patches.glob("*.patch"))),
                ["rsync", "-rlpc", "--delete", f"--link-dest={stock}", f"{fresh}/", TOP / "linux"],
            )
    return TOP / "linux"


def built(board: str, variant_name: str) -> Kernel:
    variant = boards.variant(variant_name)
    variant = dataclasses.replace(variant, name=f"exported-{variant.name}")
    build_dir = TOP / f"{board}-{variant.name}"
    return WithoutRust(boards.board(board), variant, tree(), build_dir, VERSION).build()


def builds(report: Report, board: str, variant: str) -> None:
    with report.row(board, f"{variant} builds from make patches") as row:
        symbols = (built(board, variant).build_dir / "System.map").read_text()
        row.expect(" ras_core_decide\n" in symbols, "the core is not in the kernel")


def boots(report: Report, board: str) -> None:
    exported = built(board, "default")
    jobs = suite.run(report, exported)
    suite.must_fail(report, exported, jobs, r"\.race_", "ras_fixup.rewind=0")
