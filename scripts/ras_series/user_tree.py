# SPDX-License-Identifier: GPL-2.0
"""Applying the series to a user's tree, and taking it out again.

A record in the tree holds both versions of each file. It is written first and
removed last, so any later release can undo a whole or an interrupted change.
"""

from __future__ import annotations

import contextlib
import json
import signal
from pathlib import Path
from typing import NamedTuple

from . import additions, files, fitting, patches
from .files import File, Refusal
from .scratch import scratch

RECORD = ".ras_fixup-applied"
RECORD_FORMAT = 1


class Change(NamedTuple):
    before: dict[str, File | None]
    after: dict[str, File]
    new_directories: list[str]

    def encode(self) -> File:
        def entry(file: File | None) -> tuple[str, int] | None:
            return (file.data.decode("latin-1"), file.mode) if file else None

        record = {
            "format": RECORD_FORMAT,
            "files": {n: [entry(self.before[n]), entry(self.after[n])] for n in self.after},
            "new_directories": self.new_directories,
        }
        return File(json.dumps(record).encode(), 0o644)


def recorded(tree: Path) -> Change | None:
    file = files.read(tree / RECORD)
    if not file:
        return None
    try:
        record = json.loads(file.data)
        if record["format"] != RECORD_FORMAT:
            raise Refusal(f"{tree / RECORD} comes from a newer release; use that one")
        change = Change({}, {}, record["new_directories"])
        for name, (old, new) in record["files"].items():
            change.before[name] = old and File(old[0].encode("latin-1"), old[1])
            change.after[name] = File(new[0].encode("latin-1"), new[1])
    except (ValueError, LookupError, TypeError, AttributeError):
        raise Refusal(f"{tree / RECORD} is damaged; remove it and try again") from None
    if any(name.startswith("/") or ".." in name for name in [*change.after, *change[2]]):
        raise Refusal(f"{tree / RECORD} names a path outside the tree")
    return change


def inferred(tree: Path) -> Change | None:
    """For a tree that got the series another way, such as git am."""
    added = additions.added(patches.series_for(tree))
    if not all((tree / name).exists() for name in added):
        return None
    try:
        fit = fitting.fit(tree, reverse=True)
    except Refusal:
        return None
    current = {name: file for name in fit.edited if (file := files.read(tree / name))}
    return Change({**fit.edited, **dict.fromkeys(added)}, {**current, **added}, parents(added))


def parents(names: dict[str, File]) -> list[str]:
    return sorted({str(parent) for name in names for parent in Path(name).parents})


def write_all(tree: Path, wanted: dict[str, File | None], directories: list[str]) -> None:
    """All or nothing. Afterwards removes those of the directories that are empty."""
    stop_signals = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT}
    signal.pthread_sigmask(signal.SIG_BLOCK, stop_signals)
    undo: list[tuple[Path, File | None]] = []
    try:
        for name, file in wanted.items():
            old = files.read(tree / name)
            files.write(tree / name, file)
            undo.append((tree / name, old))
    except (OSError, Refusal):
        for path, old in reversed(undo):
            files.write(path, old)
        raise
    finally:
        for directory in sorted(directories, reverse=True):
            with contextlib.suppress(OSError):
                (tree / directory).rmdir()
        signal.pthread_sigmask(signal.SIG_UNBLOCK, stop_signals)


def remove_drafts(tree: Path, change: Change | None) -> None:
    """Those of a run that was killed."""
    for name in [RECORD, *(change.after if change else [])]:
        with contextlib.suppress(NotADirectoryError):
            files.draft_of(tree / name).unlink(missing_ok=True)


def unfinished(tree: Path, record: Change, added: dict[str, File]) -> bool:
    """Whether the record is of this very series, and each file is as it was or as it should be."""
    same_series = all(files.data(record.after.get(n)) == file.data for n, file in added.items())
    now = {name: files.data(files.read(tree / name)) for name in record.after}
    return same_series and all(
        data in (record.after[name].data, files.data(record.before[name]))
        for name, data in now.items()
    )


def lacks_optional_edit(tree: Path, record: Change) -> bool:
    """inferred() overlooks those files, and a killed run may have got no further than them."""
    return any(
        files.data(files.read(tree / name)) == files.data(before)
        for name, before in record.before.items()
        if before and name.startswith(fitting.OPTIONAL)
    )


def apply(tree: Path) -> str:
    where = f"{tree} (Linux {files.kernel_version(tree)})"
    with files.locked(tree):
        return put_in(tree, where)


def unapply(tree: Path) -> str:
    where = f"{tree} (Linux {files.kernel_version(tree)})"
    with files.locked(tree):
        return take_out(tree, where)


def put_in(tree: Path, where: str) -> str:
    added = additions.added(patches.series_for(tree))
    # A record may outlive its change, after git reset for one.
    record = recorded(tree)
    if inferred(tree) and not (record and lacks_optional_edit(tree, record)):
        if all(files.data(files.read(tree / n)) == file.data for n, file in added.items()):
            return f"the series is already applied to {where}"
        raise Refusal(f"another version is already applied to {where}; run make unapply first")
    remove_drafts(tree, record)
    if record and unfinished(tree, record, added):
        write_all(tree, dict(record.before), record.new_directories)
    if record and any(files.read(tree / n) == file for n, file in record.after.items()):
        raise Refusal(f"another version, or a part, is applied to {where}; run make unapply first")
    for name in added:
        if files.read(tree / name):
            raise Refusal(f"{name} already exists in {where}")
    fit = fitting.fit(tree)
    after = {**fit.edited, **added}
    change = Change(
        {name: files.read(tree / name) for name in after},
        after,
        [name for name in parents(added) if not (tree / name).exists()],
    )
    write_all(tree, {RECORD: change.encode(), **after}, change.new_directories)
    return f"applied {len(fit.series)} patches to {where}{fit.notes}"


def restored(tree: Path, name: str, change: Change) -> File | None:
    """The file without our change, and with any that the user has made since."""
    before, after, now = change.before[name], change.after[name], files.read(tree / name)
    if files.data(now) in (after.data, files.data(before)):
        return before
    if before and now:
        with scratch(tree, []) as copy, contextlib.suppress(Refusal):
            for label, file in (("now", now), ("after", after), ("before", before)):
                files.write(copy.path / label, file)
            copy.git("merge-file", "now", "after", "before")
            return File((copy.path / "now").read_bytes(), now.mode)
    raise Refusal(
        f"{name} in Linux {files.kernel_version(tree)} has changes of yours "
        "that removing the series would lose"
    )


def take_out(tree: Path, where: str) -> str:
    change = recorded(tree) or inferred(tree)
    remove_drafts(tree, change)
    if not change:
        return f"the series is not applied to {where}"
    wanted = {name: restored(tree, name, change) for name in change.after}
    write_all(tree, {**wanted, RECORD: None}, change.new_directories)
    return f"removed the series from {where}"
