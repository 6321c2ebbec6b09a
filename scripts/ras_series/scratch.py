# SPDX-License-Identifier: GPL-2.0
"""Trying the series on a copy of the few files that it touches."""

from __future__ import annotations

import os
import re
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from . import files, patches
from .files import File, Refusal
from .patches import Patch

# A user's git settings must not change what is applied or exported.
GIT_ENV = {
    **{name: value for name, value in os.environ.items() if not name.startswith("GIT_")},
    "GIT_CONFIG_GLOBAL": os.devnull,
    "GIT_CONFIG_NOSYSTEM": "1",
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

    def apply(self, patch: Patch, *options: str) -> None:
        try:
            if patch.diff:
                self.git("apply", *options, stdin=patch.diff)
        except Refusal as error:
            names = re.findall(r"^error: (\S+): (?:patch does not|No such)", str(error), re.M)
            raise Refusal(
                f"{patch.path.name} conflicts with {', '.join(names) or error} "
                f"in Linux {files.kernel_version(self.tree)}; {patches.supported()}"
            ) from None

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


def patched(tree: Path, series: list[Patch], reverse: bool = False) -> dict[str, File]:
    """What the edited files of the tree would become."""
    names = patches.edited(series)
    with scratch(tree, names) as copy:
        for patch in reversed(series) if reverse else series:
            copy.apply(patch, *(["--reverse"] if reverse else []))
        return {
            name: File((copy.path / name).read_bytes(), (tree / name).stat().st_mode & 0o7777)
            for name in names
        }
