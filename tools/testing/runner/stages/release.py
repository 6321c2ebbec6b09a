# SPDX-License-Identifier: GPL-2.0
"""The tarballs of make dist, used where there is no checkout."""

import re
import tempfile
from pathlib import Path

from .. import boards, guest
from ..build import installed, kernel
from ..build.installed import attempt, output, require
from ..paths import REPO
from ..results import Report, Row
from ..steps import JOBS, step

VERSION = (REPO / "VERSION").read_text().strip()
WHOLE, SMALL = f"ras_fixup-{VERSION}", f"libras-{VERSION}"
BOARD = "armv5"


def unpacked(name: str, top: Path) -> Path:
    output(REPO / "scripts/make-dist", top / "first")
    output("tar", "-xf", top / f"first/{name}.tar.xz", "--no-same-owner", cwd=top)
    return top / name


def same_bytes(row: Row, top: Path) -> None:
    """Again with another mask, time zone and locale, and once more from the tarball itself."""
    tree = unpacked(WHOLE, top)
    again = f"umask 077; TZ=Asia/Tokyo LC_ALL=C {REPO}/scripts/make-dist second"
    output("sh", "-c", again, cwd=top)
    output("make", "dist", cwd=tree)
    for name in f"{WHOLE}.tar.xz", f"{SMALL}.tar.xz":
        for other in top / "second", tree / "build/dist":
            same = (other / name).read_bytes() == (top / "first" / name).read_bytes()
            row.expect(same, f"{other / name} differs")


def earlier_releases(row: Row, tree: Path) -> None:
    """The tests of compatibility have their source in a tarball, or say why they fail."""
    tool = tree / "scripts/released-source"
    for commit in installed.RELEASE, installed.RELEASE_WITH_SITES:
        names = output("sh", "-c", f'"$0" {commit} | tar -t', tool)
        row.expect("tools/lib/ras/Makefile" in names, f"the tarball lacks {commit}")
    (tree / f"released/{installed.RELEASE}.tar").unlink()
    done = attempt(tool, installed.RELEASE)
    row.expect(done.returncode and "--unshallow" in done.stdout, f"it said {done.stdout}")


def small_tarball(row: Row, top: Path) -> None:
    tree, prefix, board = unpacked(SMALL, top), top / "prefix", boards.board(BOARD)
    make = ["make", JOBS, f"CROSS_COMPILE={board.cross_compile}", f"PREFIX={prefix}", "DESTDIR="]
    step("building the libras tarball", "release-libras", make, [*make, "install"], cwd=tree)
    row.expect((tree / "LICENSES/MIT").exists(), "it has no licence")
    stated = [prefix / "include/ras.h", *prefix.glob("lib/pkgconfig/*.pc")]
    for path in stated:
        found = re.findall(r'(?:^Version: |RAS_VERSION ")([^"\n]*)', path.read_text(), re.MULTILINE)
        row.expect(found == [VERSION], f"{path.name} has the version {found}")
    jobs = []
    for package in "ras", "ras-inline":
        compiler = installed.found_by_pkg_config(board, prefix, top, package).compiler
        jobs.append(guest.Job(compiler.build(package, [tree / "examples/counter.c"], "-s")))
    require("-fplugin" in " ".join(compiler.cflags), "the plugin was not built")
    guest.run(kernel.built(BOARD), jobs, "release", library_dirs=[prefix / "lib"]).require_clean()
    for job in jobs:
        row.expect(job.status == 0, f"the example with {job.name} {job.ending()}")


def run(report: Report) -> None:
    with tempfile.TemporaryDirectory(prefix="ras-release-") as directory:
        top = Path(directory)
        with report.row("host", "make dist") as row:
            same_bytes(row, top)
            earlier_releases(row, top / WHOLE)
        with report.row(BOARD, "the libras tarball") as row:
            small_tarball(row, top)


def whole_tarball(report: Report) -> None:
    with (
        tempfile.TemporaryDirectory(prefix="ras-release-") as directory,
        report.row("mips32", "make run from the tarball") as row,
    ):
        tree = unpacked(WHOLE, Path(directory))
        step("running the tarball", "release-run", ["make", "run", "ONLY=", "BOARD="], cwd=tree)
        row.passed += 1
