# SPDX-License-Identifier: GPL-2.0
"""One architecture's share of the series: the generic patches, and its own."""

from __future__ import annotations

import subprocess
from collections.abc import Iterator
from pathlib import Path

from . import additions
from .files import File, Refusal
from .patches import REPO, Patch

SUBJECTS = {"mips": "MIPS:", "arm": "ARM:", "sh": "sh:"}
CORE = "rust/ras_fixup/"


def architecture(patch: Patch) -> str:
    """Empty for a generic patch."""
    return next((arch for arch, start in SUBJECTS.items() if patch.message.startswith(start)), "")


def core_sources() -> list[str]:
    """The generated C holds the sums of these, and some are headers outside CORE."""
    command = ["sh", str(REPO / CORE / "wasm/sources.sh"), "--list"]
    return subprocess.check_output(command, text=True).split()


def steps(
    series: list[Patch], arch: str = "", repo: Path = REPO
) -> Iterator[tuple[Patch, dict[str, File]]]:
    """Each patch of the share, with the new files that it creates or lengthens.

    Every share has the whole core, as one generated C file serves them all. What
    other architectures add to the core comes with the last generic patch.
    """
    if arch and arch not in SUBJECTS:
        raise Refusal(f"ARCH={arch} has no share of the series; choose from {', '.join(SUBJECTS)}")
    owners = [architecture(patch) for patch in series]
    foreign = {place for place, owner in enumerate(owners) if arch and owner not in ("", arch)}
    last_generic = max(place for place, owner in enumerate(owners) if not owner)
    new_files = additions.new_files(series, repo)
    core = {name for name in new_files if name.startswith(CORE)} | set(core_sources())
    applied: set[int] = set()
    written: dict[str, File] = {}
    for place, patch in enumerate(series):
        if place in foreign:
            continue
        applied.add(place)
        applied_to_core = applied | foreign if place >= last_generic else applied
        changed = {}
        for name, new in new_files.items():
            file = new.after(applied_to_core if name in core else applied)
            if file and file != written.get(name):
                changed[name] = written[name] = file
        yield patch, changed
