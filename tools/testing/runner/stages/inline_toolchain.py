# SPDX-License-Identifier: GPL-2.0
"""The compilers BOARD-inline-gcc and BOARD-inline-g++, whose programs never trap."""

import json
import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from ..build import c_libraries, checker, installed, programs
from ..build.installed import Compiler, attempt, require
from .inline import InlineCases, refuses_to_start
from .libras_runs import OURS, STOCK, Run, succeeds

# Its fallback, which these programs never reach, has the real ll and sc.
MAY_TRAP = ("libras.", "libras_rust.", "libatomic.")
# libgcc's, for __builtin_speculation_safe_value() alone. It spells its instructions as numbers.
UNCONVERTED = "__speculation_barrier"
PLUGIN = "lib/ras/gcc-plugin.so"


class ToolchainCases(InlineCases):
    purpose = "toolchain"

    def __post_init__(self) -> None:
        super().__post_init__()
        self.compiler = installed.musl_compiler(self.installation, "inline")
        self.sysroot = c_libraries.musl_sysroot(self.compiler.cc)
        self.library_dirs = []
        self.is_dynamic = True

    def unaware(self) -> Compiler:
        return replace(self.compiler, cc=str(self.sysroot / "plain-gcc"))

    @cached_property
    def harness(self) -> Path:
        return self.compiler.compile("check.c", "-fPIC")

    def without_traps(self, program: Path, *arguments: str) -> Iterator[Run]:
        counter = self.build(self.compiler, f"count_traps_of_{program.name}", "count_traps.c")
        shutil.copy(program, self.files)
        yield Run(counter.program, succeeds, [OURS], [f"/{program.name}", *arguments])
        yield Run(program, refuses_to_start, [STOCK])

    def no_traps(self) -> Iterator[Run]:
        plugin = self.compiler.build("thrower.so", ["no_traps.cc"], "-DPLUGIN", "-shared", "-fPIC")
        shutil.copy(plugin, self.files)
        static = self.build(self.compiler, "static_cxx", "no_traps.cc", "-static", "-latomic")
        yield from self.without_traps(static.program)
        dynamic = self.build(self.compiler, "dynamic_cxx", "no_traps.cc", "-latomic")
        yield from self.without_traps(dynamic.program, f"/{plugin.name}")

    def libatomic(self) -> Iterator[Run]:
        for name in ("eight_bytes", "rest_of_libatomic"):
            yield replace(self.build(self.compiler, name, f"{name}.c", "-latomic"), boots=[OURS])

    def libraries(self) -> Iterator[Run]:
        programs.compiler(self.compiler.cxx)
        # The plugin is for the host.
        for path in sorted(set(self.sysroot.glob("lib/**/*")) - set(self.sysroot.glob(PLUGIN))):
            magic = b"" if path.is_symlink() or path.is_dir() else path.read_bytes()[:9]
            # Some of musl's archives are empty.
            if magic.startswith(b"\x7fELF") or (magic.startswith(b"!<arch>") and len(magic) > 8):
                options = ["--deny-traps"] * (not path.name.startswith(MAY_TRAP))
                done = attempt(checker.program(), "--mips1", "--json", *options, path)
                require(done.returncode in (0, 1), done.stdout)
                findings = json.loads(done.stdout)["findings"]
                wrong = [f"{f['symbol']}: {f['message']}" for f in findings]
                wrong = [line for line in wrong if not line.startswith(f"{UNCONVERTED}:")]
                require(not wrong, f"{path}: {wrong[:3]}")
        yield from ()

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        cases = [self.races, self.plugins, self.cxx, self.no_traps, self.libatomic]
        return cases + [self.libraries] * self.compiler.cc.startswith("mips1-")
