# SPDX-License-Identifier: GPL-2.0
"""The series as numbered patches: for mail and git am, or for a build system."""

from __future__ import annotations

import shlex
import subprocess
from pathlib import Path

from . import files, generated, patches
from .files import File
from .scratch import scratch


def write(stock: Path, output: Path, extra: dict[str, File], *options: str) -> int:
    """The `extra` files go into a last patch of their own. Returns how many there are."""
    series = patches.series_for(stock)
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
        for patch in series:
            copy.apply(patch)
            copy.write(patch.added())
            copy.commit(f"--message={patch.message}")
        if extra:
            copy.write(extra)
            copy.commit(f"--message={generated.MESSAGE}")
        copy.git("format-patch", "--no-signature", *options, f"-o{output}", base)
    return len(series) + bool(extra)


def for_mail(stock: Path, output: Path) -> str:
    count = write(stock, output, {}, "--cover-letter")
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


def for_build_system(stock: Path, output: Path) -> str:
    # Buildroot refuses a numbered subject.
    count = write(stock, output, generated.core(), "--no-numbered")
    return f"wrote {count} patches for Linux {files.kernel_version(stock)} to {output}"
