# SPDX-License-Identifier: GPL-2.0
"""Cargo for a board: the target with AtomicU64, its linker, and a std built from source."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from .. import boards
from ..boards import Board
from ..paths import CACHE, REPO, TESTING
from ..steps import Failure, output_of, step
from . import c_libraries, programs

# Rust's name for the CPU of each board that it supports.
CPUS = {"mips32": "mipsel", "mips32-be": "mips", "armv5": "armv5te", "armv7-smp": "armv5te"}
NAMES = [f"{board}{suffix}" for board in CPUS for suffix in ("", "-musl")]
RAS_CARGO = REPO / "scripts/ras-cargo"
GUEST_PROGRAMS = TESTING / "rust"
# The projects of the tests share a directory, so that std is built once for each target.
TARGET_DIRECTORY = CACHE / "cargo-target/guest"
SHARED_BUILD = {
    "CARGO_TARGET_DIR": str(TARGET_DIRECTORY),
    "CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS": "fallback",
}


@dataclass(frozen=True)
class Target:
    board: Board
    is_musl: bool

    @property
    def original(self) -> str:
        """The target of rustc's from which ours is derived."""
        environment = ("musl" if self.is_musl else "gnu") + "eabi" * (self.board.arch == "arm")
        return f"{CPUS[self.board.name]}-unknown-linux-{environment}"

    @property
    def cc(self) -> str:
        """Its C library is an ordinary one, so that the program runs on any kernel."""
        if not self.is_musl:
            return self.board.cc
        return programs.compiler(c_libraries.musl_compiler(self.board, c_libraries.STOCK))

    def libras(self) -> Path:
        """Installs it for the linker, and returns the directory of its libraries."""
        board = replace(self.board, cc=self.cc)
        programs.libras(board, prefix := programs.directory(board, "prefix"))
        return prefix / "lib"

    def specification(self, libras: Path) -> Path:
        tool = REPO / "packaging/rust/ras-target"
        return Path(output_of(tool, f"-L{libras}", self.original, libras.parents[1] / "rust"))

    def environment(self, specification: str) -> dict[str, str]:
        """For Cargo. `specification` is our target's file, or the original's name."""
        name = Path(specification).stem.replace("-", "_")
        return {
            "RUSTC_BOOTSTRAP": "1",
            "CARGO_UNSTABLE_BUILD_STD": "std panic_abort",
            # Newer Cargos want this for a target in a file, and older ones ignore it.
            "CARGO_UNSTABLE_JSON_TARGET_SPEC": "true",
            # Cargo has no other way to name a source outside rustc's own directories.
            "__CARGO_TESTS_ONLY_SRC_ROOT": str(std_source()),
            "CARGO_BUILD_TARGET": specification,
            f"CARGO_TARGET_{name.upper()}_LINKER": self.cc,
            # For crates that contain C.
            f"CC_{name}": self.cc,
            f"AR_{name}": f"{self.board.cross_compile}ar",
        }


def target(name: str) -> Target:
    if name not in NAMES:
        raise Failure(f"{name} has no Rust target; choose from {', '.join(NAMES)}")
    return Target(boards.board(name.removesuffix("-musl")), name.endswith("-musl"))


def std_source() -> Path:
    """That of RUSTC, if the user has chosen one. scripts/in-toolchain names its own."""
    rustc, source = os.environ.get("RUSTC"), Path(os.environ["RUST_LIB_SRC"])
    if rustc:
        try:
            source = Path(output_of(rustc, "--print=sysroot"), "lib/rustlib/src/rust/library")
        except OSError as error:
            raise Failure(f"cannot run RUSTC={rustc}: {error.strerror}") from None
    if not (source / "std/Cargo.toml").exists():
        raise Failure(
            f"the source of Rust's std is not in {source}; "
            "install it with rustup component add rust-src, or your distribution's rust-src"
        )
    return source


def cargo(name: str, project: Path, *arguments: str) -> str:
    """Runs scripts/ras-cargo, and returns what it printed."""
    settings = [f"{variable}={value}" for variable, value in SHARED_BUILD.items()]
    command = ["env", *settings, str(RAS_CARGO), name, *arguments]
    title = f"cargo {arguments[0]} of {project.name} for {name}"
    return step(title, f"cargo-{name}", command, cwd=project)


def build(name: str, project: Path, program: str, *options: str) -> Path:
    cargo(name, project, "build", "--release", "--locked", f"--bin={program}", *options)
    ours = target(name).original.replace("-unknown-", "-ras-")
    return TARGET_DIRECTORY / ours / "release" / program
