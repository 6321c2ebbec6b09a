# SPDX-License-Identifier: GPL-2.0
"""The "Adds:" lines: which patch brings each new file, and each line of one.

    Adds: PATTERN [as PATH]
    Adds: PATH lines /REGEX/
    Adds: PATH lines /FROM/,/TO/[-1]

A patch is known here by its place in the series.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from . import excerpts
from .files import File, Refusal
from .patches import REPO, Patch

ADDS = re.compile(r"Adds: (?P<path>\S+)(?: as (?P<renamed>\S+)| lines (?P<address>.+))?")
WILDCARD = re.compile(r"[*?[]")
# A wildcard must not pick up build products and backups.
SOURCE_NAME = re.compile(
    r"Makefile|Kconfig|config|settings|rustc-flags|\.gitignore"
    r"|.*\.(awk|c|h|S|rs|rst|sh)"
)


@dataclass
class NewFile:
    final: File
    added_by: int
    claims: dict[int, set[int]] = field(default_factory=dict)  # Line numbers, by patch.

    def after(self, applied: Container[int]) -> File | None:
        """A line is there once every patch that claims it has been applied."""
        if self.added_by not in applied:
            return None
        withheld = {n for by, lines in self.claims.items() if by not in applied for n in lines}
        return File(excerpts.without(self.final.data, withheld), self.final.mode)


def adds_lines(series: list[Patch]) -> Iterator[tuple[int, re.Match[str]]]:
    for place, patch in enumerate(series):
        for line in patch.header.partition("\n---\n")[2].splitlines():
            if adds := ADDS.fullmatch(line.rstrip()):
                yield place, adds
            elif line.startswith("Adds:"):
                raise Refusal(f"{patch.path.name} has a line that makes no sense: {line}")


def whole_files(series: list[Patch], repo: Path) -> dict[str, NewFile]:
    named: dict[str, list[NewFile]] = {}
    matched: dict[str, list[NewFile]] = {}
    for place, adds in adds_lines(series):
        if adds["address"]:
            continue
        sources = [path for path in sorted(repo.glob(adds["path"])) if path.is_file()]
        if not sources:
            raise Refusal(f"{series[place].path.name} adds {adds['path']}, which does not exist")
        exact = not WILDCARD.search(adds["path"])
        for source in sources:
            if exact or SOURCE_NAME.fullmatch(source.name):
                file = File(source.read_bytes(), 0o755 if source.stat().st_mode & 0o100 else 0o644)
                name = adds["renamed"] or str(source.relative_to(repo))
                (named if exact else matched).setdefault(name, []).append(NewFile(file, place))
    found = matched | named
    for name, candidates in found.items():
        if len(candidates) > 1:
            adders = " and by ".join(series[new.added_by].path.name for new in candidates)
            raise Refusal(f"{name} is added by {adders}")
    return {name: candidates[0] for name, candidates in found.items()}


def new_files(series: list[Patch], repo: Path = REPO) -> dict[str, NewFile]:
    """By path in the kernel tree."""
    found = whole_files(series, repo)
    for place, adds in adds_lines(series):
        if not adds["address"]:
            continue
        claim = f"{series[place].path.name} adds lines to {adds['path']}"
        new = found.get(adds["path"])
        if not new or new.added_by >= place:
            raise Refusal(f"{claim}, which no earlier patch adds")
        try:
            lines = excerpts.select(new.final.data, adds["address"])
        except Refusal as error:
            raise Refusal(f"{claim}, but {error}") from None
        new.claims.setdefault(place, set()).update(lines)
    return found


def added(series: list[Patch]) -> dict[str, File]:
    """The new files as the whole series leaves them."""
    return {name: new.final for name, new in new_files(series).items()}
