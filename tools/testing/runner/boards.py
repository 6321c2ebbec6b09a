# SPDX-License-Identifier: GPL-2.0
"""The emulated machines and the kernel configurations built for them."""

import tomllib
from dataclasses import dataclass, field

from .paths import TESTING
from .steps import Failure


@dataclass(frozen=True)
class Board:
    """One file in boards/."""

    name: str
    arch: str
    cross_compile: str
    cc: str
    instruction_sets: str  # A pattern for those that its CPU has, by readelf's names.
    memory_mib: int
    configs: list[str]
    make_targets: list[str]
    console: str
    emulator: str
    test_configs: list[str] = field(default_factory=list)  # Not for kernels that are measured.
    big_endian: bool = False
    smp: bool = False
    mips1: bool = False
    lacks: list[str] = field(default_factory=list)  # The reasons why a test may skip.

    @property
    def compiler_command(self) -> str:
        """As a user would type it."""
        return f"tools/musl/{self.cc}" if self.mips1 else f"scripts/in-toolchain {self.cc}"


@dataclass(frozen=True)
class Variant:
    """One table in variants.toml."""

    name: str
    configs: list[str] = field(default_factory=list)
    patched: bool = True
    base: str = ""
    resembles: str = ""  # A variant that has nearly all of its object files.
    lacks: list[str] = field(default_factory=list)  # More reasons why a test may skip.


def names() -> list[str]:
    return sorted(path.stem for path in (TESTING / "boards").glob("*.toml"))


def board(name: str) -> Board:
    if name not in names():
        raise Failure(f"BOARD={name} is not a board; choose from {', '.join(names())}")
    return Board(name, **tomllib.loads((TESTING / f"boards/{name}.toml").read_text()))


def variant(name: str) -> Variant:
    tables = tomllib.loads((TESTING / "variants.toml").read_text())
    if name not in tables:
        raise Failure(f"VARIANT={name} is not a variant; choose from {', '.join(tables)}")
    return Variant(name, **tables[name])
