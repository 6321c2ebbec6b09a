# SPDX-License-Identifier: GPL-2.0
"""What a guest's root holds: the user's files, the jobs, and whatever those need."""

import os
import stat
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from ..boards import Board
from ..build import elf, programs
from ..steps import Failure
from .initramfs import DIRECTORY, ROOT, Initramfs, Node, executable, link
from .libraries import Libraries

# Names of our own, so that a whole root file system can be laid over them.
INIT = "/.init"
JOBS = "/.jobs"
PROGRAMS = PurePosixPath("/.programs")
PATH = "/usr/local/bin:/usr/bin:/usr/sbin:/bin:/sbin"
PAGE = 4096
MIB = 1 << 20
KERNEL_MIB = 12


@dataclass
class Job:
    program: Path
    arguments: Sequence[str] = ()
    output: list[str] = field(default_factory=list)
    status: int | None = None  # Minus the signal that ended it; None if it never ended.
    environment: Mapping[str, str] = field(default_factory=dict)
    directory: str = "/"
    interactive: bool = False  # The console is its input and its controlling terminal.

    @property
    def name(self) -> str:
        return self.program.name

    def ending(self) -> str:
        if self.status is None:
            return "did not finish"
        if self.status < 0:
            return f"was killed by signal {-self.status}"
        return f"exited with status {self.status}"

    def instructions(self, number: int, place: PurePosixPath) -> bytes:
        """For init.c, which explains them."""
        fields = [f"e{name}={value}" for name, value in {"PATH": PATH, **self.environment}.items()]
        fields += [f"d{self.directory}", *(f"a{word}" for word in [place, *self.arguments])]
        fields += [*["t"] * self.interactive, f"r{number}"]
        return b"".join(os.fsencode(text) + b"\0" for text in fields)


def add_program(root: Initramfs, program: Path, files: Path | None, number: int) -> PurePosixPath:
    """One that is among the files runs where it lies, with its neighbours."""
    path = program.parent.resolve() / program.name
    if files and path.is_relative_to(files.resolve()):
        place = ROOT / path.relative_to(files.resolve())
        if node := root.get(place):
            root.nodes[root.resolve(place)] = node._replace(mode=node.mode | stat.S_IXUSR)
            return place
    place = PROGRAMS / str(number) / program.name
    root.add(place, executable(program))
    return place


def interpreter(node: Node | None) -> str:
    """What a script's first line names; nothing for any other file."""
    if not node or not isinstance(node.content, Path) or not node.mode & 0o111:
        return ""
    with node.content.open("rb") as file:
        line = file.readline(256)
    return os.fsdecode(line[2:].split()[0]) if line[:2] == b"#!" and line[2:].split() else ""


def add_busybox(root: Initramfs, board: Board) -> None:
    directory = programs.busybox(board.name)
    root.add(PROGRAMS / "busybox", executable(directory / "busybox"))
    for name in ["busybox", *(directory / "applets").read_text().split()]:
        root.add(f"/bin/{name}", link(PROGRAMS / "busybox"))
    root.add("/usr/bin/env", link(PROGRAMS / "busybox"))


def room_mib(board: Board) -> int:
    """The archive is in memory beside the files until all of them are unpacked."""
    return (board.memory_mib - KERNEL_MIB) // 2


def require_room(root: Initramfs, board: Board) -> None:
    size, room = root.size(PAGE) / MIB, room_mib(board)
    if size > room:
        largest = max(root.nodes, key=lambda place: root.nodes[place].size)
        raise Failure(
            f"the guest's files take {size:.1f} MiB, and {board.name} has room for {room} in its "
            f"{board.memory_mib} MiB of memory; strip or leave out some (the largest is {largest})"
        )


def assemble(
    board: Board,
    jobs: Sequence[Job],
    files: Path | None = None,
    library_dirs: Sequence[Path] = (),
    libc: str = "",
) -> Initramfs:
    """Whatever can be refused without building anything is refused first."""
    root = Initramfs()
    try:
        if files:
            root.add_tree(files)
        distinct = dict.fromkeys(job.program for job in jobs)
        places = {path: add_program(root, path, files, n) for n, path in enumerate(distinct)}
        require_room(root, board)
        asked_for = [
            str(PurePosixPath(job.directory, name))
            for job in jobs
            for name in job.environment.get("LD_LIBRARY_PATH", "").split(":")
            if name
        ]
        Libraries(root, board, library_dirs, libc).complete(asked_for)
        if any(map(interpreter, root.nodes.values())):
            add_busybox(root, board)
    except OSError as error:
        raise Failure(f"cannot give {error.filename} to the guest: {error.strerror}") from None
    for program, place in places.items():
        if (needed := interpreter(root.get(place))) and not root.get(needed):
            raise Failure(
                f"{program} is a script for {needed}, which the guest lacks; "
                "use #!/bin/sh, or bring it in FILES="
            )
    root.add("/dev/console", Node(stat.S_IFCHR | 0o600, device=os.makedev(5, 1)))
    root.add("/bin", DIRECTORY)
    root.add(INIT, executable(programs.init(board.name)))
    plan = b"".join(job.instructions(n, places[job.program]) for n, job in enumerate(jobs))
    root.add(JOBS, Node(stat.S_IFREG | 0o644, plan))
    require_room(root, board)
    return root


def unfit(program: Path, board: Board) -> str:
    """Why the board cannot run it, if it cannot."""
    if binary := elf.read(program):
        reason = binary.unfit_for(board)
        return reason and f"{reason}; build it with {board.compiler_command}"
    if not elf.starts_with(program, b"#!"):
        return "is neither an ELF program nor a script that starts with #!"
    with program.open("rb") as script:
        return (
            "has DOS line endings; remove the carriage returns"
            if script.readline().endswith(b"\r\n")
            else ""
        )
