# SPDX-License-Identifier: GPL-2.0
"""The series as numbered patches: for mail and git am, or for a build system."""

from __future__ import annotations

import shlex
import subprocess
from pathlib import Path

from . import files, generated, patches, shares
from .files import Refusal
from .patches import Patch
from .scratch import Scratch, scratch

# Any date will do, if it is the same on every run.
FIXED_DATE = "2001-09-17T00:00:00+0000"


def commit_edits(copy: Scratch, series: list[Patch]) -> dict[Path, str]:
    commits = {}
    for patch in series:
        copy.apply(patch)
        commits[patch.path] = copy.commit(f"--message={patch.path.name}")
    return commits


def write(stock: Path, output: Path, arch: str, mail: bool) -> int:
    """Returns how many patches there are."""
    series = patches.series_for(stock)
    steps = list(shares.steps(series, arch))
    core = {} if mail else generated.core()
    date = [] if mail else [f"--date={FIXED_DATE}"]
    # Buildroot refuses a numbered subject.
    options = ["--cover-letter"] if mail else ["--no-numbered", "--zero-commit"]
    output.mkdir(parents=True, exist_ok=True)
    for stale in output.glob("[0-9][0-9][0-9][0-9]-*"):
        stale.unlink()
    with scratch(stock, patches.edited(series)) as copy:
        for key in ("user.name", "user.email"):
            command = ["git", "-C", str(patches.REPO), "config", key]
            value = subprocess.run(command, capture_output=True, text=True, check=False).stdout
            if value.strip():
                copy.git("config", key, value.strip())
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
            copy.commit(f"--message={patch.message}", *date)
        if core:
            copy.write(core)
            copy.commit(f"--message={generated.MESSAGE}", *date)
        copy.git("format-patch", "--no-signature", *options, f"-o{output}", base)
    return len(steps) + bool(core)


def for_mail(stock: Path, output: Path, arch: str) -> str:
    count = write(stock, output, arch, mail=True)
    # Under another suffix, so that "git am *.patch" does not stop at it.
    template = output / "0000-cover-letter.patch"
    subject, _, body = (patches.PATCHES / "cover-letter").read_text().partition("\n\n")
    text = template.read_text().replace("*** SUBJECT HERE ***", subject)
    template.with_suffix(".txt").write_text(text.replace("*** BLURB HERE ***", body.rstrip()))
    template.unlink()
    return (
        f"wrote {count} patches for Linux {files.kernel_version(stock)} and a cover letter; "
        f"in your kernel tree, run\n  git am {shlex.quote(str(output))}/*.patch"
    )


def for_build_system(stock: Path, output: Path, arch: str) -> str:
    count = write(stock, output, arch, mail=False)
    return f"wrote {count} patches for Linux {files.kernel_version(stock)} to {output}"
