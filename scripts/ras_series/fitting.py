# SPDX-License-Identifier: GPL-2.0
"""Fitting the series to a tree that is not quite one of those it was written for."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from . import files, patches
from .files import File
from .patches import Patch
from .scratch import Scratch, scratch

# No kernel is built from these, so the feature works without its edits there.
OPTIONAL = ("Documentation/", "tools/testing/")
NOT_AN_INCLUDE = re.compile(r"^(-|\+(?!#include ))", re.MULTILINE)


class Fit(NamedTuple):
    series: list[Patch]
    edited: dict[str, File]
    notes: str  # Lines to append to a report.


def applies_by_hunk(copy: Scratch, diff: str, *options: str) -> bool:
    """A hook in the wrong place would lose updates, so code needs all of its context.

    An #include needs only the line on either side, as each release adds to those lists.
    """
    header, *hunks = re.split(r"^(?=@@ )", diff, flags=re.MULTILINE)
    for hunk in hunks:
        context = [] if NOT_AN_INCLUDE.search(hunk) else ["-C1"]
        if not copy.applies(header + hunk, *options, *context):
            return False
    return True


def place(copy: Scratch, patch: Patch, *options: str) -> list[str]:
    """Applies the patch, and returns the optional files that it does not fit."""
    if copy.applies(patch.diff, *options):
        return []
    left_out, conflicts = [], []
    for name, diff in patch.by_file().items():
        if name.startswith(OPTIONAL):
            if not copy.applies(diff, *options):
                left_out.append(name)
        elif not applies_by_hunk(copy, diff, *options):
            conflicts.append(name)
    if conflicts:
        raise copy.conflict(patch, conflicts)
    return left_out


def notes(tree: Path, left_out: set[str]) -> str:
    lines = [
        f"left out an edit of {name}, which does not fit; the kernel does not need it"
        for name in sorted(left_out)
    ]
    if not patches.is_supported(tree):
        lines.append(
            f"this version is untested, and got the series for {patches.version_for(tree)}"
        )
    return "".join(f"\nnote: {line}" for line in lines)


def fit(tree: Path, reverse: bool = False) -> Fit:
    """What the edited files of the tree would become. The tree itself is only read."""
    series = patches.series_for(tree)
    names = patches.edited(series)
    left_out: set[str] = set()
    edited = {}
    with scratch(tree, names) as copy:
        for patch in reversed(series) if reverse else series:
            left_out.update(place(copy, patch, *(["--reverse"] if reverse else [])))
        for name in names:
            old = files.read(tree / name)
            if old and (data := (copy.path / name).read_bytes()) != old.data:
                edited[name] = File(data, old.mode)
    return Fit(series, edited, notes(tree, left_out))
