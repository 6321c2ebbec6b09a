# SPDX-License-Identifier: GPL-2.0
"""The series in the form that is mailed."""

from __future__ import annotations

import subprocess
from pathlib import Path

from . import files, patches
from .scratch import scratch


def export(stock: Path, output: Path) -> str:
    series = patches.series()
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
            for name, file in patch.added().items():
                files.write(copy.path / name, file)
            copy.commit(f"--message={patch.message}")
        copy.git("format-patch", "--cover-letter", "--no-signature", f"-o{output}", base)

    # Under another suffix, so that "git am *.patch" does not stop at it.
    template = output / "0000-cover-letter.patch"
    subject, _, body = (patches.PATCHES / "cover-letter").read_text().partition("\n\n")
    text = template.read_text().replace("*** SUBJECT HERE ***", subject)
    template.with_suffix(".txt").write_text(text.replace("*** BLURB HERE ***", body.rstrip()))
    template.unlink()
    return f"wrote {len(series)} patches and a cover letter to {output}"
