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
    configs: list[str]
    make_targets: list[str]
    console: str
    emulator: str
    test_configs: list[str] = field(default_factory=list)  # Not for kernels that are measured.
    smp: bool = False
    mips1: bool = False
    lacks: list[str] = field(default_factory=list)  # The reasons why a test may skip.


@dataclass(frozen=True)
class Variant:
    """One table in variants.toml."""

    name: str
    configs: list[str] = field(default_factory=list)
    patched: bool = True
    base: str = ""


def board(name: str) -> Board:
    files = {path.stem: path for path in (TESTING / "boards").glob("*.toml")}
    if name not in files:
        raise Failure(f"no board {name!r}; choose from {', '.join(sorted(files))}")
    return Board(name, **tomllib.loads(files[name].read_text()))


def variant(name: str) -> Variant:
    tables = tomllib.loads((TESTING / "variants.toml").read_text())
    if name not in tables:
        raise Failure(f"no variant {name!r}; choose from {', '.join(tables)}")
    return Variant(name, **tables[name])
