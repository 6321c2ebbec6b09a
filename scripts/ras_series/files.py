# SPDX-License-Identifier: GPL-2.0
"""Reading and replacing files in a kernel tree."""

from __future__ import annotations

import contextlib
import fcntl
import os
import re
import stat
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class Refusal(Exception):
    """Nothing was changed, for this reason."""


class File(NamedTuple):
    data: bytes
    mode: int


def read(path: Path) -> File | None:
    if not os.path.lexists(path):
        return None
    if path.is_symlink() or not path.is_file():
        raise Refusal(f"{path} is not a regular file")
    return File(path.read_bytes(), stat.S_IMODE(path.stat().st_mode))


def data(file: File | None) -> bytes | None:
    return file.data if file else None


def draft_of(path: Path) -> Path:
    return path.with_name(f".{path.name}.ras-new")


def write(path: Path, file: File | None) -> None:
    """Renames into place: no half-written file, and other hard links keep theirs."""
    if file is None:
        path.unlink(missing_ok=True)
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = draft_of(path)
    try:
        draft.write_bytes(file.data)
        draft.chmod(file.mode)
        if os.geteuid() == 0:
            owner = (path if path.exists() else path.parent).stat()
            os.chown(draft, owner.st_uid, owner.st_gid)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """The lock is on the directory, so it leaves no file and ends with the process."""
    directory = os.open(path, os.O_RDONLY)
    try:
        try:
            fcntl.flock(directory, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print(f"waiting for another run to finish with {path}", file=sys.stderr, flush=True)
            fcntl.flock(directory, fcntl.LOCK_EX)
        yield
    finally:
        os.close(directory)


def kernel_version(tree: Path) -> str:
    makefile = tree / "Makefile"
    text = makefile.read_text(errors="replace") if makefile.is_file() else ""
    parts = re.findall(r"^(?:VERSION|PATCHLEVEL|SUBLEVEL) = (\d+)$", text, re.MULTILINE)
    if len(parts) != 3 or not (tree / "Kbuild").is_file():
        raise Refusal(f"{tree} is not the top of a Linux source tree; name one with KERNEL=")
    return ".".join(parts)
