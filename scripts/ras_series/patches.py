# SPDX-License-Identifier: GPL-2.0
"""The files in patches/.

Each has a commit message, a "---" line, an "Adds:" line for every new file or
directory that belongs to the commit, and a diff of existing kernel files.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from . import files
from .files import File, Refusal

REPO = Path(__file__).resolve().parents[2]
PATCHES = REPO / "patches"
SOURCE_NAME = re.compile(
    r"Makefile|Kconfig|config|settings|\.gitignore|.*\.(c|h|S|rs|rst|sh|in|map)"
)


@dataclass
class Patch:
    path: Path
    header: str
    diff: str

    @property
    def message(self) -> str:
        return self.header.split("\n---\n")[0].removeprefix("Subject: ")

    def edited(self) -> list[str]:
        return re.findall(r"^diff --git a/(\S+) ", self.diff, re.MULTILINE)

    def added(self) -> dict[str, File]:
        """By path in the kernel tree. Build products and backups are left out."""
        found = {}
        for pattern, renamed in re.findall(r"^Adds: (\S+)(?: as (\S+))?$", self.header, re.M):
            sources = [p for p in sorted(REPO.glob(pattern)) if p.is_file()]
            if not sources:
                raise Refusal(f"{self.path.name} adds {pattern}, which does not exist")
            for source in sources:
                if "*" not in pattern or SOURCE_NAME.fullmatch(source.name):
                    mode = 0o755 if source.stat().st_mode & 0o100 else 0o644
                    name = renamed or str(source.relative_to(REPO))
                    found[name] = File(source.read_bytes(), mode)
        return found

    def save(self) -> None:
        text = self.header.rstrip("\n") + "\n" + ("\n" + self.diff if self.diff else "")
        files.write(self.path, File(text.encode(), 0o644))


def load(path: Path) -> Patch:
    if not path.is_file():
        raise Refusal(f"patches/series names {path.name}, which does not exist")
    header, start, rest = path.read_text(encoding="utf-8-sig").partition("\ndiff --git ")
    if not header.startswith("Subject: ") or "\n---\n" not in header:
        raise Refusal(f"{path} needs a 'Subject: ' line first, and a '---' line")
    return Patch(path, header, (start + rest).lstrip("\n"))


def series() -> list[Patch]:
    lines = (PATCHES / "series").read_text(encoding="utf-8-sig").splitlines()
    names = [line.partition("#")[0].strip() for line in lines]
    return [load(PATCHES / name) for name in names if name]


def edited(patches: list[Patch]) -> list[str]:
    return sorted({name for patch in patches for name in patch.edited()})


def added(patches: list[Patch]) -> dict[str, File]:
    return {name: file for patch in patches for name, file in patch.added().items()}
