# SPDX-License-Identifier: GPL-2.0
"""Configuring and building a kernel for a board."""

import os
import re
import shutil
import time
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .. import boards
from ..boards import Board, Variant
from ..paths import LINUX, REPO, TESTING
from ..steps import JOBS, Command, Failure, lock, output_of, say, step
from . import checker
from .own_tree import OwnTree

SETTING = re.compile(r"^(?:# )?(CONFIG_\w+)(?:=(.*)| is not set)$", re.MULTILINE)
DEFINITION = re.compile(r"^\s*(?:menu)?config\s+(\w+)", re.MULTILINE)
# The boards ask for these, which newer kernels have dropped.
RETIRED = {"CONFIG_PROC_SYSCTL"}


@cache
def stock_tree(version: str = LINUX) -> Path:
    return Path(output_of(REPO / "scripts/fetch-kernel", version))


@cache
def work_tree(version: str = LINUX) -> Path:
    """The stock tree's patched copy, brought up to date with the checkout."""
    work = stock_tree(version).with_name("work")
    with lock(f"work-{version}"):
        output_of(REPO / "scripts/ras-series", "sync", stock_tree(version), work)
    return work


@cache
def options_in(tree: Path) -> set[str]:
    """All that its Kconfig files define, for any architecture."""
    texts = (path.read_text(errors="replace") for path in tree.rglob("Kconfig*") if path.is_file())
    return {f"CONFIG_{name}" for text in texts for name in DEFINITION.findall(text)}


def settings(config: str) -> dict[str, str]:
    """Later lines win; an option that is off has the empty value."""
    return dict(SETTING.findall(config))


def build_lock(build_dir: Path) -> AbstractContextManager[None]:
    return lock(f"build-{build_dir.parents[1].name}-{build_dir.name}")


@dataclass(frozen=True)
class Kernel:
    board: Board
    variant: Variant
    source: Path
    build_dir: Path
    version: str = LINUX

    def __str__(self) -> str:
        return self.build_dir.name + f"-{self.version}" * (self.version != LINUX)

    def make(self, *arguments: str) -> Command:
        cross = self.board.cross_compile
        return [
            *("make", "-C", self.source, JOBS, f"O={self.build_dir}"),
            *(f"ARCH={self.board.arch}", f"CROSS_COMPILE={cross}"),
            "HOSTCC=/usr/lib/ccache/gcc",
            *arguments,
        ]

    def config(self) -> dict[str, str]:
        return settings((self.build_dir / ".config").read_text())

    def wanted_config(self) -> dict[str, str]:
        names = [f"configs/{name}" for name in self.variant.configs]
        if not self.variant.base:
            extras = self.board.test_configs if "observe" in self.variant.configs else []
            names = ["configs/common", *self.board.configs, *names, *extras]
        # These have no CONFIG_RUST, and the core comes by way of WebAssembly.
        if self.board.arch == "sh" or self.version.startswith("6."):
            names = [name for name in names if name != "configs/rust"]
        return settings("".join((TESTING / f"{n}.config").read_text() for n in names))

    def write_fragment(self, wanted: dict[str, str]) -> Path:
        self.build_dir.mkdir(parents=True, exist_ok=True)
        fragment = self.build_dir / "wanted.config"
        lines = [f"{k}={value}" if value else f"# {k} is not set" for k, value in wanted.items()]
        fragment.write_text("\n".join([*lines, ""]))
        return fragment

    def configure(self) -> None:
        wanted = self.wanted_config()
        fragment = self.write_fragment(wanted)
        text, done = fragment.read_text(), self.build_dir / "configured"
        if done.exists() and done.read_text() == text:
            return
        done.unlink(missing_ok=True)
        commands = [self.make(f"KCONFIG_ALLCONFIG={fragment}", "allnoconfig")]
        if self.variant.base.endswith("defconfig"):
            merge = self.source / "scripts/kconfig/merge_config.sh"
            commands = [
                self.make(self.variant.base),
                [merge, "-m", ".config", fragment],
                self.make("olddefconfig"),
            ]
        step(f"configuring {self}", f"config-{self}", *commands, cwd=self.build_dir)
        got = self.config()
        lost = [name for name, value in wanted.items() if got.get(name, "") != value]
        if refused := [name for name in lost if name in options_in(self.source)]:
            raise Failure(f"Kconfig refused {', '.join(refused)} for {self}")
        if unknown := [name for name in lost if name not in RETIRED]:
            say(f"Linux {self.version} has no {', '.join(unknown)}")
        if wanted.get("CONFIG_RUST"):
            self.borrow_proc_macros()
        done.write_text(text)

    def borrow_proc_macros(self) -> None:
        """They are host code, the same for every kernel, and slow to build."""
        donors = [path.parent for path in self.build_dir.parent.glob("*/rust/kernel.o")]
        if not donors or (self.build_dir / "rust/host").exists():
            return
        step(f"preparing {self}", f"prepare-{self}", self.make("syncconfig"))
        (self.build_dir / "rust/host").mkdir(parents=True)
        now = time.time()
        for pattern in ("host/*", "*.so", ".*.so.cmd"):
            for source in donors[0].glob(pattern):
                copy = shutil.copy(source, self.build_dir / "rust" / source.relative_to(donors[0]))
                os.utime(copy, (now, now))

    def borrow_objects(self) -> None:
        """Starts from a copy of a similar build, if there is one. kbuild redoes what differs."""
        donor = self.build_dir.with_name(f"{self.board.name}-{self.variant.resembles}")
        if self.build_dir.exists() or not donor.exists():
            return
        copy = self.build_dir.with_name(f"{self.build_dir.name}.new")
        shutil.rmtree(copy, ignore_errors=True)
        with build_lock(donor):
            shutil.copytree(donor, copy, symlinks=True, ignore=shutil.ignore_patterns("rust"))
        copy.rename(self.build_dir)

    def build(self, *parts: str) -> "Kernel":
        """The whole kernel, unless `parts` names some directories or objects."""
        with build_lock(self.build_dir):
            if self.variant.resembles:
                self.borrow_objects()
            self.configure()
            whole = ["vmlinux"] if self.variant.base else self.board.make_targets
            step(f"building {self}", f"build-{self}", self.make(*(parts or whole)))
            checker.check_kernel(self.build_dir, self.board.mips1)
        return self


def kernel(
    board_name: str,
    variant_name: str = "default",
    version: str = LINUX,
    tree: OwnTree | None = None,
) -> Kernel:
    board, variant = boards.board(board_name), boards.variant(variant_name)
    if tree:
        source, version = tree.source(variant.patched), tree.version()
    else:
        source = work_tree(version) if variant.patched else stock_tree(version)
    build_dir = source.with_name("build") / f"{board.name}-{variant.name}"
    return Kernel(board, variant, source, build_dir, version)


@cache
def built(board_name: str, variant_name: str = "default", version: str = LINUX) -> Kernel:
    return kernel(board_name, variant_name, version).build()
