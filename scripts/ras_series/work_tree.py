# SPDX-License-Identifier: GPL-2.0
"""The patched copy of the stock tree that our own kernels are built from."""

from __future__ import annotations

import filecmp
import hashlib
import json
import os
import shutil
import subprocess
from pathlib import Path

from . import additions, files, fitting, patches
from .files import File, Refusal
from .scratch import scratch

MANIFEST = ".ras_fixup-synced"


def digest(file: File | None) -> str:
    return hashlib.sha256(file.data).hexdigest() if file else ""


def create(stock: Path, work: Path) -> None:
    draft = work.with_name(work.name + ".new")
    shutil.rmtree(draft, ignore_errors=True)
    subprocess.run(["cp", "-a", "--reflink=auto", stock, draft], check=True)
    (draft / MANIFEST).write_text("{}")
    draft.rename(work)


def sync(stock: Path, work: Path) -> None:
    """Writes only what changed in the checkout, so kbuild rebuilds no more."""
    if not work.exists():
        create(stock, work)
    fit = fitting.fit(stock)
    ours = {**fit.edited, **additions.added(fit.series)}
    synced = json.loads((work / MANIFEST).read_text())
    for name in sorted({*ours, *synced}):
        original = files.read(stock / name)
        wanted = ours.get(name, original)
        last, now = synced.get(name, digest(original)), digest(files.read(work / name))
        if digest(wanted) in (last, now):
            continue
        if now != last:
            raise Refusal(f"{work / name} has edits that make refresh has not saved")
        files.write(work / name, wanted)
    manifest = {name: digest(file) for name, file in ours.items()}
    files.write(work / MANIFEST, File(json.dumps(manifest).encode(), 0o644))


def differing(stock: Path, work: Path) -> list[str]:
    names = []
    for directory, _, entries in os.walk(stock):
        for entry in entries:
            name = os.path.join(directory, entry)[len(str(stock)) + 1 :]
            if not (stock / name).is_symlink() and not filecmp.cmp(stock / name, work / name):
                names.append(name)
    return names


def refresh(stock: Path, work: Path, target: str) -> str:
    """Folds the edits made in the work tree into one patch."""
    series = patches.series_for(stock)
    version = patches.version_for(stock)
    names = [patch.path.stem for patch in series]
    target = Path(target).stem
    if target not in names:
        raise Refusal(f"PATCH must be one of: {', '.join(names)}")
    changed = sorted({*differing(stock, work), *patches.edited(series)})
    with scratch(stock, changed) as copy:
        base = copy.commit("--message=base")
        commits = []
        for patch in series:
            copy.apply(patch)
            commits.append(copy.commit(f"--message={patch.path.name}"))
        for name in changed:
            files.write(copy.path / name, files.read(work / name))
        copy.commit(f"--fixup={commits[names.index(target)]}")
        try:
            copy.git("rebase", "--interactive", "--autosquash", "--empty=keep", base)
        except Refusal:
            raise Refusal(f"the edits overlap a patch that comes after {target}") from None
        commits = copy.git("rev-list", "--reverse", f"{base}..").split()
        for patch, commit in zip(series, commits):
            lines = copy.git("diff", f"{commit}^", commit).splitlines(keepends=True)
            diff = "".join(line for line in lines if not line.startswith("index "))
            if patch.path.stem != target and patches.content(diff) == patches.content(patch.diff):
                continue
            patch.diff = diff
            if version == patches.versions()[-1]:
                patch.save()
            else:
                patches.save_difference(patch, version)
    sync(stock, work)
    return f"refreshed {target}.patch for Linux {version}"
