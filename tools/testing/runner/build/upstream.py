# SPDX-License-Identifier: GPL-2.0
"""Other people's programs, as Debian has their sources."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from ..paths import CACHE, REPO
from ..steps import Command, lock, step

SOURCES = CACHE / "sources/bench"


def source(package: str, generate: Sequence[Command] = ()) -> Path:
    """Without Debian's patches. The commands run once, in the new tree."""
    name = package.partition("/")[0]
    tree, log = SOURCES / name, f"source-{name}"
    with lock(log):
        if tree.exists():
            return tree
        SOURCES.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=SOURCES) as download:
            step(
                f"fetching {package}",
                log,
                [REPO / "scripts/fetch-debian", "orig", package, download],
            )
            (tarball,) = (p for p in Path(download).glob("*.orig.tar.*") if p.suffix != ".asc")
            (unpacked := Path(download, "tree")).mkdir()
            unpack: Command = ["tar", "-xf", tarball, "--no-same-owner", "--strip-components=1"]
            step(f"unpacking {package}", log, unpack, *generate, cwd=unpacked)
            unpacked.rename(tree)
    return tree
