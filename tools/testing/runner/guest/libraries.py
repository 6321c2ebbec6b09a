# SPDX-License-Identifier: GPL-2.0
"""Bringing along the loader and the shared libraries that a guest's programs need."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath

from ..boards import Board
from ..build import c_libraries, elf
from ..build.elf import Elf
from ..steps import Failure
from .initramfs import Initramfs, executable, link

MUSL, GLIBC = "libc.so", "libc.so.6"


class Libraries:
    def __init__(
        self, root: Initramfs, board: Board, library_dirs: Sequence[Path], libc: str
    ) -> None:
        """`libc` is the flavour of C library that LIBC= asks for, if any."""
        self.root, self.board, self.library_dirs, self.libc = root, board, library_dirs, libc
        triplet = board.cross_compile.removesuffix("-")
        self.default_dirs = [
            f"{top}/{sub}" for top in ("/lib", "/usr/lib") for sub in (triplet, "")
        ]
        # Debian's libraries for MIPS are MIPS32r2.
        self.debian = [] if board.mips1 else [Path("/usr", triplet, "lib")]
        self.binaries = {
            place: binary
            for place, node in root.nodes.items()
            if isinstance(node.content, Path) and (binary := self.read(node.content))
        }

    def read(self, path: Path) -> Elf | None:
        binary = elf.read(path) if path.is_file() else None
        return binary if binary and binary.loadable and binary.is_for(self.board) else None

    def is_present(self, place: str | PurePosixPath) -> bool:
        return self.root.resolve(place) in self.binaries

    def complete(self, library_path: Iterable[str]) -> None:
        """`library_path` has the directories that jobs name in LD_LIBRARY_PATH."""
        # A library in one of these is for the programs that ask for it there, and no others.
        self.private_dirs = {self.root.resolve(name) for name in library_path}
        for place, binary in self.binaries.items():
            self.private_dirs |= {self.root.resolve(d) for d in run_path(binary, place.parent)}
        if self.libc:
            self.require_no_own_libc()
        for binary in list(self.binaries.values()):
            self.satisfy(binary)

    def require_no_own_libc(self) -> None:
        for place in self.binaries:
            if place.name in (MUSL, GLIBC) and place.parent not in self.private_dirs:
                raise Failure(f"the guest would use {place} from FILES=, not LIBC={self.libc}")

    def sysroot(self, user: Elf) -> list[Path]:
        """Where the C library is that it was linked for, and those that go with it."""
        if MUSL not in user.needed:
            ours = [c_libraries.glibc(self.board.name, self.libc)] if self.libc else []
            return [*ours, *self.debian]
        # The only shared musl for MIPS I is ours.
        mips1 = "mips1" in user.flags
        is_ours = mips1 or any(binary.has_sites for binary in self.binaries.values())
        flavour = self.libc or (c_libraries.INLINE if is_ours else c_libraries.STOCK)
        compiler = c_libraries.musl_compiler(self.board, flavour, mips1)
        return [c_libraries.musl_sysroot(compiler) / "lib"]

    def satisfy(self, binary: Elf) -> None:
        # glibc opens libgcc_s itself, to cancel a thread or to unwind.
        implied = ["libgcc_s.so.1"] if GLIBC in binary.needed else []
        for name in filter(None, [binary.loader, *binary.needed, *implied]):
            places = [PurePosixPath(directory, name) for directory in self.default_dirs]
            if not any(map(self.is_present, places)):
                self.bring(PurePosixPath("/lib", name), binary)

    def bring(self, place: PurePosixPath, user: Elf) -> None:
        own = [p for p in self.root.nodes if p.name == place.name and self.is_present(p)]
        if shared := [path for path in own if path.parent not in self.private_dirs]:
            self.root.add(place, link(shared[0]))
            return
        linked_from = map(Path, run_path(user, user.path.absolute().parent))
        directories = [*self.library_dirs, *([] if own else linked_from), *self.sysroot(user)]
        for directory in directories:
            if library := self.read(directory / place.name):
                self.root.add(place, executable(library.path))
                self.binaries[self.root.resolve(place)] = library
                self.satisfy(library)
                return
        if not own:
            searched = ", ".join(["FILES", *map(str, directories)])
            raise Failure(
                f"{user.path} needs {place.name}, and there is none for {self.board.name} in "
                f"{searched}; put it in the lib/ of a directory FILES=, or link with -static"
            )


def run_path(binary: Elf, origin: PurePosixPath | Path) -> list[str]:
    return [re.sub(r"\$\{?ORIGIN\}?", lambda _: str(origin), name) for name in binary.run_path]
