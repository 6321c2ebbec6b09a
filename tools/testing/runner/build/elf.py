# SPDX-License-Identifier: GPL-2.0
"""What an ELF file needs of the machine that runs it, according to readelf."""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from ..boards import Board

ARCHITECTURES = {"MIPS R3000": "mips", "ARM": "arm", "Renesas / SuperH SH": "sh"}


def starts_with(path: Path, magic: bytes) -> bool:
    with path.open("rb") as file:
        return file.read(len(magic)) == magic


def readelf(path: Path, *options: str) -> str:
    command = ["readelf", "--wide", *options, str(path.absolute())]
    return subprocess.run(command, capture_output=True, check=False).stdout.decode(errors="replace")


def describe(arch: str, bits: int, big_endian: bool) -> str:
    return f"{bits}-bit {'big' if big_endian else 'little'}-endian {arch}"


@dataclass(frozen=True)
class Elf:
    path: Path
    cpu: str
    flags: list[str]
    loadable: bool
    loader: str
    needed: list[str]
    run_path: list[str]
    has_sites: bool

    def is_for(self, board: Board) -> bool:
        return self.cpu == describe(board.arch, 32, board.big_endian)

    def instruction_sets(self) -> list[str]:
        """Those that it cannot do without."""
        if not self.cpu.endswith(" arm"):
            return [flag for flag in self.flags if re.match(r"(micro)?mips|sh", flag)]
        text = readelf(self.path, "--arch-specific", "--relocs")
        # The tag is the newest of all its code, even of what an IFUNC keeps from older CPUs.
        if "R_ARM_IRELATIVE" in text and "hard-float ABI" not in self.flags:
            return []
        return [f"arm{name}" for name in re.findall(r"Tag_CPU_arch: (v.*)", text)]

    def unfit_for(self, board: Board) -> str:
        """Why the board cannot run it, if it cannot."""
        if not self.is_for(board):
            own = describe(board.arch, 32, board.big_endian)
            return f"is for {self.cpu}, but {board.name} is {own}"
        if not self.loadable:
            return "is not a linked program"
        for name in self.instruction_sets():
            if not re.fullmatch(board.instruction_sets, name):
                return f"has {name} code, which the CPU of {board.name} lacks"
        return ""


def read(path: Path) -> Elf | None:
    """None for any other kind of file."""
    if not starts_with(path, b"\x7fELF"):
        return None
    text = readelf(path, "--file-header", "--program-headers", "--dynamic", "--notes")

    def field(pattern: str) -> str:
        return match[1] if (match := re.search(pattern, text)) else ""

    if not (machine := field(r"Machine: +(.*)")):
        return None
    bits = 64 if field(r"Class: +(.*)") == "ELF64" else 32
    return Elf(
        path,
        cpu=describe(ARCHITECTURES.get(machine, machine), bits, "big" in field(r"Data: +(.*)")),
        flags=field(r"Flags: +(0x.*)").split(", "),
        loadable=field(r"Type: +(\w+)") in ("EXEC", "DYN"),
        loader=field(r"program interpreter: (.*)\]"),
        needed=re.findall(r"\(NEEDED\).*?\[(.*)\]", text),
        run_path=[name for name in field(r"\(R(?:UN)?PATH\).*?\[(.*)\]").split(":") if name],
        has_sites=bool(field(r"\n +(RAS) +0x")),
    )
