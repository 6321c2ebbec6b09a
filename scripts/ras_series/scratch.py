# SPDX-License-Identifier: GPL-2.0
"""Trying the series on a copy of the few files that it touches."""

from __future__ import annotations

import os
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from . import files, patches
from .files import File, Refusal
from .patches import Patch

# Any date will do, if it is the same on every run.
FIXED_DATE = "2001-09-17T00:00:00+0000"

# Neither a user's git settings nor the clock may change what is applied or exported.
GIT_ENV = {
    **{name: value for name, value in os.environ.items() if not name.startswith("GIT_")},
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_CONFIG_NOSYSTEM": "1",
    "GIT_ATTR_NOSYSTEM": "1",
    "XDG_CONFIG_HOME": os.devnull,
    "GIT_AUTHOR_DATE": FIXED_DATE,
    "GIT_COMMITTER_DATE": FIXED_DATE,
    "GIT_SEQUENCE_EDITOR": "true",
    "LC_ALL": "C",
}


class Scratch:
    def __init__(self, path: Path, tree: Path) -> None:
        self.path = path
        self.tree = tree

    def git(self, *arguments: str, stdin: str = "") -> str:
        done = subprocess.run(
            ["git", *arguments],
            cwd=self.path,
            env=GIT_ENV,
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        if done.returncode:
            raise Refusal((done.stderr or done.stdout).strip())
        return done.stdout

    def applies(self, diff: str, *options: str) -> bool:
        """Applies all of the diff, or none of it."""
        try:
            if diff:
                self.git("apply", *options, stdin=diff)
        except Refusal:
            return False
        return True

    def apply(self, patch: Patch) -> None:
        """Every hunk must have all of its context."""
        if not self.applies(patch.diff):
            diffs = patch.by_file()
            raise self.conflict(patch, [n for n in diffs if not self.applies(diffs[n], "--check")])

    def conflict(self, patch: Patch, names: list[str]) -> Refusal:
        version = files.kernel_version(self.tree)
        if patches.is_supported(self.tree):
            cause = "another patch or a stable release has edited the same lines"
        else:
            cause = patches.supported()
        return Refusal(
            f"{patch.path.name} conflicts with {', '.join(names)} in Linux {version}: {cause}. "
            "Nothing was changed; see docs/building.rst"
        )

    def write(self, added: dict[str, File]) -> None:
        for name, file in added.items():
            files.write(self.path / name, file)

    def commit(self, *options: str) -> str:
        self.git("add", "--all", "--force")
        self.git("commit", "--quiet", "--allow-empty", "--cleanup=whitespace", *options)
        return self.git("rev-parse", "HEAD").strip()


@contextmanager
def scratch(tree: Path, names: Iterable[str]) -> Iterator[Scratch]:
    with tempfile.TemporaryDirectory(prefix="ras-series-") as directory:
        copy = Scratch(Path(directory), tree)
        for name in names:
            files.write(copy.path / name, files.read(tree / name))
        copy.git("init", "--quiet")
        copy.git("config", "user.name", "ras_fixup")
        copy.git("config", "user.email", "ras_fixup@example.org")
        yield copy
