# SPDX-License-Identifier: GPL-2.0
"""The files in patches/.

Each has a commit message, a "---" line, "Adds:" lines for the new files that
belong to the commit (see additions.py), and a diff of existing kernel files.

They are written for the newest kernel. What differs in an older one is in
patches/VERSION/: NAME.patch replaces the diffs of the files that it names, and
each line of "omit" drops a patch, or one file of a patch.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from . import files
from .files import File, Refusal

REPO = Path(__file__).resolve().parents[2]
PATCHES = REPO / "patches"


def split_diff(diff: str) -> dict[str, str]:
    parts = re.split(r"^(?=diff --git a/)", diff, flags=re.MULTILINE)[1:]
    return {part.split()[2].removeprefix("a/"): part for part in parts}


@dataclass
class Patch:
    path: Path
    header: str
    diff: str

    @property
    def message(self) -> str:
        return self.header.split("\n---\n")[0].removeprefix("Subject: ")

    def by_file(self) -> dict[str, str]:
        return split_diff(self.diff)

    def edited(self) -> list[str]:
        return list(self.by_file())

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


def entries(path: Path) -> list[list[str]]:
    """The words of each line of a list, which may have comments."""
    lines = path.read_text(encoding="utf-8-sig").splitlines() if path.exists() else []
    return [words for line in lines if (words := line.partition("#")[0].split())]


def versions() -> list[str]:
    """Oldest first."""
    return [words[0] for words in entries(PATCHES / "versions")]


def supported() -> str:
    *others, newest = versions()
    return f"the series is for Linux {', '.join(others)} and {newest}"


def version_for(tree: Path) -> str:
    """A kernel between two supported ones is tried as the older."""

    def number(version: str) -> list[int]:
        return [int(part) for part in version.split(".")[:2]]

    found = files.kernel_version(tree)
    older = [version for version in versions() if number(version) <= number(found)]
    if not older:
        raise Refusal(f"{tree} is Linux {found}, and {supported()}")
    return older[-1]


def is_supported(tree: Path) -> bool:
    return files.kernel_version(tree).startswith(f"{version_for(tree)}.")


def series(version: str = "") -> list[Patch]:
    """As it is for that kernel; by default, for the newest."""
    names = [words[0] for words in entries(PATCHES / "series")]
    differences = PATCHES / (version or versions()[-1])
    omitted = entries(differences / "omit")
    result = [load(PATCHES / name) for name in names if [Path(name).name] not in omitted]
    for patch in result:
        name = patch.path.name
        diffs = {f: diff for f, diff in patch.by_file().items() if [name, f] not in omitted}
        if (differences / name).exists():
            diffs |= split_diff((differences / name).read_text(encoding="utf-8-sig"))
        patch.diff = "".join(diffs[file] for file in sorted(diffs))
    return result


def series_for(tree: Path) -> list[Patch]:
    return series(version_for(tree))


def content(diff: str) -> str:
    """Without its line numbers, which move with every stable release."""
    return re.sub(r"^@@ .*", "@@", diff, flags=re.MULTILINE)


def save_difference(patch: Patch, version: str) -> None:
    """Keeps those of its diffs that are not the newest kernel's."""
    newest = load(patch.path).by_file()
    own = [d for f, d in patch.by_file().items() if content(d) != content(newest.get(f, ""))]
    text = File("".join(own).encode(), 0o644) if own else None
    files.write(PATCHES / version / patch.path.name, text)


def edited(patches: list[Patch]) -> list[str]:
    return sorted({name for patch in patches for name in patch.edited()})
