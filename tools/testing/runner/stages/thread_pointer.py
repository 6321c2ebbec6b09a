# SPDX-License-Identifier: GPL-2.0
"""The package ras-thread-pointer, on a MIPS32 that traps on each read of the thread pointer."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

from ..build import installed
from ..build.installed import SOURCES, Compiler, attempt, require
from ..steps import Command
from . import conversion
from .inline import InlineCases, refuses_to_start
from .libras_runs import OURS, STOCK, Run

BUILDS = {
    "static": ["-static"],
    "lto": ["-flto", "-pipe"],
    "mips16": ["-mips16"],
    "static_mips16": ["-mips16", "-static", "-Wl,--gc-sections"],
}


class ThreadPointerCases(InlineCases):
    purpose = "thread-pointer"

    @cached_property
    def converting(self) -> Compiler:
        prefix, directory = self.installation.prefix, self.compiler.directory
        return installed.found_by_pkg_config(
            self.board, prefix, directory, "ras-thread-pointer"
        ).compiler

    def programs(self) -> Iterator[Run]:
        for name, options in BUILDS.items():
            run = self.checked(self.build(self.converting, name, "thread_local.c", *options))
            yield run
            control = self.build(self.compiler, f"trapping_{name}", "thread_local.c", *options)
            yield replace(control, arguments=["traps"], boots=[OURS])
        yield replace(run, judge=refuses_to_start, boots=[STOCK])

    def library(self) -> Iterator[Run]:
        """The program knows nothing of us, so it is the library that asks the kernel."""
        direct = replace(
            self.converting, cflags=["-ftls-model=initial-exec", *self.converting.cflags]
        )
        library = self.library_in_guest(direct, "local", "thread_local.c", "check.c")
        program = replace(self.unaware(), libs=library).build("by_a_library", [], "-s")
        yield Run(program, boots=[OURS], narrow="site")

    def only_rdhwr_is_converted(self) -> Iterator[Run]:
        text = f"1: {conversion.PAIR}; beqz $8, 1b; sync; {conversion.RDHWR}"
        left = conversion.traps_in(conversion.code_of(self.converting, text))
        require(left == {"ll", "sc", "sync"}, f"it leaves {left}")
        yield from ()

    def without_its_library(self) -> Iterator[Run]:
        sources = [SOURCES / "thread_local.c", self.harness]
        command: Command = [
            self.compiler.cc,
            *self.converting.cflags,
            *sources,
            *self.compiler.libs,
        ]
        done = attempt(*command, "-o", self.compiler.directory / "unlinkable")
        require(done.returncode and "-lras_thread_pointer" in done.stdout, "it links")
        yield from ()

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        return [self.programs, self.library, self.only_rdhwr_is_converted, self.without_its_library]
