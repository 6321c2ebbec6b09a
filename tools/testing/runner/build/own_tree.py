# SPDX-License-Identifier: GPL-2.0
"""KERNEL=dir: a clean copy of the user's tree to build from. Theirs is only ever read."""

import hashlib
import json
import re
from dataclasses import dataclass
from pathlib import Path

from ..paths import CACHE, REPO
from ..steps import Command, Failure, lock, output_of, step

# scripts/ras-series lists there the files that it has written to a copy.
MANIFEST = ".ras_fixup-synced"
# The bulk of an in-tree build, and what makes kbuild refuse O=. mrproper knows the rest.
NOT_COPIED = [
    *(".git", "*.o", "*.ko", "built-in.a", ".*.cmd", "/vmlinux*", "/.tmp_*", "/.config*"),
    *("/include/config", "/include/generated", "/arch/*/include/generated"),
]


@dataclass(frozen=True)
class OwnTree:
    path: Path
    arch: str

    @property
    def home(self) -> Path:
        """Its copies and builds."""
        digest = hashlib.sha256(bytes(self.path)).hexdigest()[:8]
        return CACHE / "trees" / (re.sub(r"[^\w.-]", "_", self.path.name) + f"-{digest}")

    @property
    def is_patched(self) -> bool:
        return (self.path / "include/linux/ras_fixup.h").exists()

    def version(self) -> str:
        makefile = self.path / "Makefile"
        text = makefile.read_text(errors="replace") if makefile.is_file() else ""
        parts = re.findall(r"^(?:VERSION|PATCHLEVEL) = (\d+)$", text, re.MULTILINE)
        if len(parts) != 2 or not (self.path / "Kbuild").is_file():
            raise Failure(f"KERNEL={self.path} is not the top of a Linux source tree")
        return ".".join(parts)

    def mirror(self, copy: Path, spared: list[str]) -> None:
        # An O= directory links back to the tree.
        links = [*self.path.glob("*/source"), *self.path.glob("*/*/source")]
        outputs = [link.parent for link in links if link.resolve() == self.path]
        skipped = [*spared, *(str(path.relative_to(self.path)) for path in outputs)]
        # No link in the copy may lead out of it, or a write could reach the original.
        rsync = ["rsync", "--recursive", "--links", "--copy-unsafe-links", "--times", "--perms"]
        rsync += ["--chmod=u+w", "--delete", "--force", "--itemize-changes"]
        rsync += [f"--exclude={name}" for name in [*NOT_COPIED, *(f"/{s}" for s in skipped)]]
        copy.mkdir(parents=True, exist_ok=True)
        name = f"copy-{self.home.name}"
        changes = step(f"copying {self.path}", name, [*rsync, f"{self.path}/", f"{copy}/"])
        unclean = copy.with_suffix(".unclean")
        if re.search(r"^>f\+", changes, re.MULTILINE):
            unclean.touch()
        if unclean.exists():
            # -i, as a tree may lack a directory that a Makefile names. Debian's tarballs do.
            mrproper: Command = ["make", "-i", "-C", copy, f"ARCH={self.arch}", "mrproper"]
            step("cleaning the copy", f"clean-{self.home.name}", mrproper)
            unclean.unlink()

    def source(self, patched: bool) -> Path:
        """The copy, brought up to date with their edits and with the checkout's."""
        if self.is_patched and not patched:
            raise Failure(
                f"KERNEL={self.path} has the series, and this VARIANT is a kernel without it; "
                "choose VARIANT=off, or run make unapply"
            )
        copy = self.home / ("work" if patched else "stock")
        manifest = copy / MANIFEST
        with lock(f"tree-{self.home.name}"):
            if self.is_patched or not patched:
                self.mirror(copy, [])
                return copy
            ours = json.loads(manifest.read_text()) if manifest.exists() else {}
            self.mirror(copy, [MANIFEST, *ours])
            if not ours:
                manifest.write_text("{}")
            output_of(REPO / "scripts/ras-series", "sync", self.path, copy)
        return copy
