# SPDX-License-Identifier: GPL-2.0
"""A file system in memory, and the cpio archive that Linux unpacks into it.

The kernel's gen_init_cpio cannot take a name with a space in it.
"""

import os
import stat
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from ..steps import Failure

ROOT = PurePosixPath("/")
MAX_LINKS = 40


class Node(NamedTuple):
    mode: int
    content: Path | bytes = b""  # A file of the host's, or the data, or a link's target.
    device: int = 0
    mtime: int = 0

    @property
    def size(self) -> int:
        return self.content.stat().st_size if isinstance(self.content, Path) else len(self.content)

    def data(self) -> bytes:
        return self.content.read_bytes() if isinstance(self.content, Path) else self.content


DIRECTORY = Node(stat.S_IFDIR | 0o755)


def executable(content: Path | bytes) -> Node:
    return Node(stat.S_IFREG | 0o755, content)


def link(target: str | PurePosixPath) -> Node:
    return Node(stat.S_IFLNK | 0o777, os.fsencode(target))


def copy_of(path: Path) -> Node:
    status = path.lstat()
    if stat.S_ISLNK(status.st_mode):
        return link(os.readlink(path))
    content = path if stat.S_ISREG(status.st_mode) else b""
    return Node(status.st_mode, content, status.st_rdev, int(status.st_mtime) % 2**32)


class Initramfs:
    def __init__(self) -> None:
        self.nodes = {ROOT: DIRECTORY}

    def resolve(self, path: str | PurePosixPath) -> PurePosixPath:
        """Follows links as the guest will, and so never into the host's files."""
        done, left, links = ROOT, list(PurePosixPath(path).parts), 0
        while left:
            part = left.pop(0)
            done = done.parent if part == ".." else done / part
            node = self.nodes.get(done)
            if node and stat.S_ISLNK(node.mode):
                if (links := links + 1) > MAX_LINKS:
                    raise Failure(f"the guest's {path} is a loop of symbolic links")
                done, left = done.parent, [*Path(os.fsdecode(node.data())).parts, *left]
        return done

    def get(self, path: str | PurePosixPath) -> Node | None:
        return self.nodes.get(self.resolve(path))

    def add(self, path: str | PurePosixPath, node: Node) -> None:
        """Makes its directories too. Whatever is there already stays."""
        place = self.resolve(path)
        for parent in reversed(place.parents):
            if not stat.S_ISDIR(self.nodes.setdefault(parent, DIRECTORY).mode):
                raise Failure(f"the guest needs {path}, but its {parent} is not a directory")
        self.nodes.setdefault(place, node)

    def add_tree(self, directory: Path, place: PurePosixPath = ROOT) -> None:
        for path in sorted(directory.iterdir()):
            self.nodes[place / path.name] = node = copy_of(path)
            if stat.S_ISDIR(node.mode):
                self.add_tree(path, place / path.name)

    def size(self, page: int) -> int:
        """Unpacked. An inode and its name take about a kilobyte."""
        return sum(1024 + node.size + -node.size % page for node in self.nodes.values())

    def write(self, archive: IO[bytes]) -> None:
        entries = [(os.fsencode(path), node) for path, node in self.nodes.items() if path != ROOT]
        for inode, (name, node) in enumerate([*entries, (b"TRAILER!!!", Node(0))], 1):
            data = node.data()
            fields = [inode, node.mode, 0, 0, 1, node.mtime, len(data), 0, 0]
            fields += [os.major(node.device), os.minor(node.device), len(name) + 1, 0]
            header = b"070701" + b"".join(b"%08x" % field for field in fields) + name + b"\0"
            for piece in header, data:
                archive.write(piece + bytes(-len(piece) % 4))
