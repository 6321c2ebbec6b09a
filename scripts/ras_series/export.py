# SPDX-License-Identifier: GPL-2.0
"""The series as numbered patches: for mail and git am, or for a build system."""

from __future__ import annotations

import shlex
import subprocess
from pathlib import Path

from . import files, fitting, generated, patches, shares
from .files import File, Refusal
from .patches import Patch
from .scratch import Scratch, scratch

# Yocto's patch-status check wants such a line in every patch.
NOT_SUBMITTED = "Upstream-Status: Pending"
NOT_FOR_UPSTREAM = "Upstream-Status: Inappropriate [generated file]"


def commit_edits(copy: Scratch, series: list[Patch]) -> dict[Path, str]:
    commits = {}
    for patch in series:
        fitting.place(copy, patch)
        commits[patch.path] = copy.commit(f"--message={patch.path.name}")
    return commits


def commit_share(copy: Scratch, series: list[Patch], arch: str, trailer: str = "") -> str:
    """Makes a commit of each patch, and returns the commit before the first."""
    steps = list(shares.steps(series, arch))
    base = copy.commit("--message=base")
    # A hunk's context may come from a patch that the share lacks, and a merge allows for that.
    edits = commit_edits(copy, series)
    copy.git("reset", "--hard", base)
    for patch, new_files in steps:
        try:
            copy.git("cherry-pick", "--no-commit", edits[patch.path])
        except Refusal:
            raise Refusal(
                f"{patch.path.name} overlaps a patch that ARCH={arch} leaves out"
            ) from None
        copy.write(new_files)
        copy.commit(f"--message={patch.message}\n\n{trailer}")
    return base


def formatted(copy: Scratch, base: str, option: str) -> dict[str, bytes]:
    """By file name."""
    command = ["format-patch", "--no-signature", "--zero-commit", "-o.git/patches", option, base]
    paths = [copy.path / line for line in copy.git(*command).splitlines()]
    return {path.name: path.read_bytes() for path in paths}


def replace(output: Path, exported: dict[str, bytes]) -> None:
    """Comes last, so that a run which is refused leaves the earlier patches."""
    output.mkdir(parents=True, exist_ok=True)
    with files.locked(output):
        for stale in output.glob("[0-9][0-9][0-9][0-9]-*"):
            stale.unlink()
        for name, data in exported.items():
            files.write(output / name, File(data, 0o644))


def take_users_identity(copy: Scratch) -> None:
    """Not that of the checkout, or of a repository that a tarball was unpacked in."""
    for key in ("user.name", "user.email"):
        command = ["git", "config", "--global", "--includes", key]
        done = subprocess.run(command, cwd=copy.path, capture_output=True, text=True, check=False)
        if done.stdout.strip():
            copy.git("config", key, done.stdout.strip())


def for_mail(stock: Path, output: Path, arch: str) -> str:
    fit = fitting.fit(stock)
    with scratch(stock, patches.edited(fit.series)) as copy:
        take_users_identity(copy)
        exported = formatted(copy, commit_share(copy, fit.series, arch), "--cover-letter")
    subject, _, body = (patches.PATCHES / "cover-letter").read_bytes().partition(b"\n\n")
    letter = exported.pop("0000-cover-letter.patch").replace(b"*** SUBJECT HERE ***", subject)
    letter = letter.replace(b"*** BLURB HERE ***", body.rstrip())
    # Under another suffix, so that "git am *.patch" does not stop at it.
    replace(output, {"0000-cover-letter.txt": letter, **exported})
    return (
        f"wrote {len(exported)} patches for Linux {files.kernel_version(stock)} and a cover letter"
        f"{fit.notes}\nIn your kernel tree, run\n  git am {shlex.quote(str(output))}/*.patch"
    )


def for_build_system(stock: Path, output: Path, arch: str) -> str:
    fit = fitting.fit(stock)
    with scratch(stock, patches.edited(fit.series)) as copy:
        base = commit_share(copy, fit.series, arch, NOT_SUBMITTED)
        copy.write(generated.core())
        copy.commit(f"--message={generated.MESSAGE}\n{NOT_FOR_UPSTREAM}")
        # Buildroot refuses a numbered subject.
        exported = formatted(copy, base, "--no-numbered")
    replace(output, exported)
    version = files.kernel_version(stock)
    return f"wrote {len(exported)} patches for Linux {version} to {output}{fit.notes}"
