# SPDX-License-Identifier: GPL-2.0
"""Programs of ras-inline beside libraries and seccomp filters that know nothing of us."""

import shutil
import signal
import struct
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..build.installed import require
from ..guest import Job
from .inline import InlineCases
from .libras_runs import OURS, Run, Verdicts, prints, reports_itself

PT_NOTE = 4
MIPS_SIGSYS = 12


def send_notes_astray(library: Path) -> None:
    """For a little-endian file."""
    data = bytearray(library.read_bytes())
    (start,), (size, count) = (
        struct.unpack_from("<I", data, 28),
        struct.unpack_from("<2H", data, 42),
    )
    headers = range(start, start + size * count, size)
    notes = [at for at in headers if struct.unpack_from("<I", data, at)[0] == PT_NOTE]
    require(notes, "the library has no note")
    for at in notes:
        struct.pack_into("<I", data, at + 8, 0x3000_0000)
    library.write_bytes(data)


class NeighbourCases(InlineCases):
    purpose = "neighbours"

    def beside(self, name: str, libraries: list[str]) -> Run:
        compiler = replace(self.compiler, libs=[*libraries, *self.compiler.libs])
        return self.checked(self.build(compiler, name, "two_widths.c"))

    def bad_note(self) -> Iterator[Run]:
        astray = self.library_in_guest(self.unaware(), "astray", "neighbour.c")
        send_notes_astray(self.files / "lib/libastray.so")
        # A library with sites brings in libras_start, which does read other objects' notes.
        ours = self.library_in_guest(self.compiler, "ours", "inline_add.c")
        yield self.beside("beside_a_bad_note", [*astray, *ours])

    def initfirst(self) -> Iterator[Run]:
        def judge(job: Job) -> Verdicts:
            return reports_itself(job) | prints("it_is_first", "^# first", job)

        wants = replace(self.unaware(), libs=["-Wl,-z,initfirst"])
        first = self.library_in_guest(wants, "first", "neighbour.c")
        yield replace(self.beside("beside_initfirst", first), judge=judge)
        # Of two that ask, the one that is loaded later wins.
        ours = self.library_in_guest(self.compiler, "ours", "inline_add.c")
        start = [
            f"-L{self.library_dirs[0]}",
            "-Wl,--push-state,--no-as-needed,-lras_start,--pop-state",
        ]
        yield replace(self.beside("library_beside_initfirst", [*start, *ours, *first]), judge=judge)

    def given_to_the_dynamic_linker(self) -> Iterator[Run]:
        """Then exec has not seen it."""
        run = self.beside("as_an_argument", [])
        loader = self.compiler.tool("readelf", "-l", run.program).partition("interpreter: ")[2]
        shutil.copy(run.program, self.files)
        script = self.compiler.directory / "by_the_loader"
        script.write_text(f"#!{loader.partition(']')[0]} /{run.program.name}\n")
        script.chmod(0o755)
        yield run
        yield replace(run, program=script)

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        return [self.bad_note, self.initfirst, self.given_to_the_dynamic_linker]


class FilteredCases(NeighbourCases):
    purpose = "seccomp"

    def under(self, action: str, run: Run) -> Run:
        name = f"{action}_{run.program.name}"
        launcher = self.unaware().build(name, ["filtered.c"], "-s")
        shutil.copy(run.program, self.files)
        arguments = [action, f"/{run.program.name}"]
        return replace(run, program=launcher, arguments=arguments, boots=[OURS])

    def programs(self) -> Iterator[Run]:
        for linkage in ("-static", "-pie"):
            run = self.build(self.compiler, f"program{linkage}", "two_widths.c", "-fPIE", linkage)
            yield from (self.under(action, run) for action in ("kill", "refuse"))

    def libraries(self) -> Iterator[Run]:
        def is_killed(job: Job) -> Verdicts:
            sigsys = MIPS_SIGSYS if self.board.arch == "mips" else signal.SIGSYS
            return {"is_killed": job.status == -sigsys}

        run = self.beside("library", self.library_in_guest(self.compiler, "ours", "inline_add.c"))
        names_it = partial(prints, "names_the_filter", r"\Aras-inline: .*seccomp filter.*\Z")
        yield replace(self.under("refuse", run), judge=names_it)
        yield replace(self.under("kill", run), judge=is_killed)

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        return [self.programs, self.libraries]
