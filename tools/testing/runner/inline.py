# SPDX-License-Identifier: GPL-2.0
"""Programs that are built with the flags of ras-inline."""

import itertools
import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path

from . import checker, libras_builds
from .guest import Job
from .installed import SOURCES, Compiler, attempt, output, require
from .libras_runs import NO_REWIND, OURS, STOCK, Cases, Run, Verdicts, prints, succeeds

REFUSAL = "ras-inline: this program needs a uniprocessor kernel with CONFIG_RAS_FIXUP"
PLUGINS = 41
PICKY = ["-Werror", "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wcast-qual", "-Wconversion"]
COLLECT = ["-DCOLLECTS_GARBAGE", "-ffunction-sections", "-Wl,--gc-sections"]
# Assembly for MIPS II, and whether it can be converted.
DELAY_SLOTS = {
    "bnez $2, 1f; sc $3, ($4); 1: nop": True,
    "addiu $3, 1; bnez $2, 1f; sc $3, ($4); 1: nop": True,
    ".set noreorder; bnez $2, 1f; nop; sc $3, ($4); 1: nop": True,
    'bnez $2, 1f; 1: .section .text.other, "ax"; .set noreorder; sc $3, ($4)': True,
    ".set noreorder; bnez $2, 1f; sync; 1: nop": True,
    ".set noreorder; bnez $2, 1f; sc $3, ($4); 1: nop": False,
    ".set noreorder; 1: beqzl $2, 1b; ll $2, ($4)": False,
    ".set noreorder; jr $31; .set mips32r2; rdhwr $3, $29": False,
}


def refuses_to_start(job: Job) -> Verdicts:
    is_one_line = len(job.output) == 1 and job.output[0].startswith(REFUSAL)
    return {"refuses_to_start": job.status == 127 and is_one_line}


class InlineCases(Cases):
    purpose = "inline"

    def __post_init__(self) -> None:
        super().__post_init__()
        self.compiler = self.installation.inline_compiler()
        self.is_dynamic = not self.board.mips1
        self.narrow = "site"

    def unaware(self) -> Compiler:
        """For code that knows nothing of us."""
        return self.compiler.without_flags()

    @cached_property
    def native_add(self) -> str:
        return str(self.unaware().compile("native_add.c", "-fPIC"))

    def checked(self, run: Run) -> Run:
        checker.check_sequences(run.program)
        return replace(run, boots=[OURS])

    def flags(self) -> Iterator[Run]:
        optimising = replace(self.compiler, cflags=["-O2", *self.compiler.cflags])
        libras_builds.lock_free_macros_are_unchanged(optimising)
        libras_builds.preprocessing_adds_no_text(optimising)
        # C89 does not know the kind of comment that the licence is in.
        text = (SOURCES / "inline_strict.c").read_text().partition("\n")[2]
        for dialect in ("c89", "c17", "c++98", "c++20"):
            language = ["-xc++", "-Wold-style-cast"] if "+" in dialect else ["-xc"]
            flags = [*optimising.cflags, *PICKY, f"-std={dialect}", *language]
            output(optimising.cc, *flags, "-S", "-", "-o", "/dev/null", text=text)
        for level in ("-O0", "-O2"):
            program = self.compiler.build(f"strict{level}", ["inline_strict.c"], level, "-s")
            yield Run(program, succeeds, [OURS])
            yield Run(program, refuses_to_start, [STOCK])

    def without_its_libraries(self) -> Iterator[Run]:
        command = [self.compiler.cc, "-O2", *self.compiler.cflags, str(SOURCES / "inline_add.c")]
        done = attempt(*command, "-o", self.compiler.directory / "unlinkable")
        require(done.returncode and "libs_of_ras_inline" in done.stdout, "it links")
        yield from ()

    def goes_wrong(self, pattern: str, job: Job) -> Verdicts:
        """On a kernel that restarts nothing."""
        return prints("loses_updates", pattern, job)

    def races(self) -> Iterator[Run]:
        builds = {
            "static": ["-static"],
            "lto": ["-flto", "-pipe"],
            "small": ["-Os"],
            "collected": ["-static", *COLLECT],
        }
        if self.is_dynamic:
            builds["pie"] = ["-fPIE", "-pie", *COLLECT]
        if self.board.arch == "arm":
            builds["thumb"] = ["-mthumb"]
        for name, options in builds.items():
            run = self.build(
                self.compiler, f"races_{name}", "inline_races.c", self.native_add, *options
            )
            yield self.checked(run)
        yield replace(run, judge=refuses_to_start, boots=[STOCK])
        loses = partial(self.goes_wrong, r"total is wrong\nnot ok \d+ byte")
        yield replace(run, judge=loses, boots=[NO_REWIND])

    def released_sites(self) -> Iterator[Run]:
        old = self.released_with_sites().inline_compiler()
        yield from self.with_moved_text(old, "released_moved_text")
        run = self.build(old, "released_races", "inline_races.c", self.native_add, "-static")
        yield self.checked(run)

    def bystander(self) -> Iterator[Run]:
        library = self.unaware().build(
            "libbystander.so", ["bystander.c", "check.c"], "-s", "-shared", "-fPIC"
        )
        (self.files / "lib").mkdir(exist_ok=True)
        shutil.copy(library, self.files / "lib")
        linked = [f"-L{library.parent}", "-Wl,--no-as-needed", "-lbystander", *self.compiler.libs]
        program = replace(self.compiler, libs=linked).build("watched", ["inline_add.c"], "-s")
        yield self.checked(Run(program))
        loses = partial(self.goes_wrong, r"(?s)not ok 1 exact.*not ok 3 exact")
        yield Run(program, loses, [NO_REWIND])

    def plugins(self) -> Iterator[Run]:
        plugin = self.compiler.build("inline_add.so", ["inline_add.c"], "-s", "-shared", "-fPIC")
        checker.check_sequences(plugin)
        (self.files / "plugins").mkdir()
        for number in range(PLUGINS):
            shutil.copy(plugin, self.files / f"plugins/{number}.so")
        host = self.build(self.unaware(), "many_plugins", "many_plugins.c")
        yield replace(host, boots=[OURS])
        yield Run(host.program, partial(self.goes_wrong, r"not ok \d exact"), [NO_REWIND])
        yield Run(host.program, refuses_to_start, [STOCK])

    def cxx(self) -> Iterator[Run]:
        yield self.checked(self.build(self.compiler, "inline_cxx", "inline_cxx.cc"))
        yield replace(self.build(self.compiler, "future", "future.cc"), boots=[OURS])

    def assemble(self, text: str, *options: str) -> tuple[Path, str]:
        """Gives the object, and any error."""
        result = self.compiler.directory / "assembled.o"
        command = [self.compiler.cc, *self.compiler.cflags, *options, "-c", "-", "-o", str(result)]
        done = attempt(*command, text=f".set mips2; {text}\n")
        return result, done.stdout * bool(done.returncode)

    def conversions(self) -> Iterator[Run]:
        languages = ["-xassembler", "-xassembler-with-cpp"]
        for (text, works), language in itertools.product(DELAY_SLOTS.items(), languages):
            result, error = self.assemble(text, language, "-pipe")
            require(works == (not error), f"{text}: {error or 'it was accepted'}")
            require(works or "delay slot" in error, f"{text}: {error}")
            if works:
                require("bnez" in self.compiler.tool("objdump", "-d", result), "the input is lost")
                output(checker.program(), "--mips1", "--deny-traps", result)
        yield from ()

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        cases = [self.flags, self.without_its_libraries, self.races]
        cases += [self.moved_text, self.released_sites]
        if self.board.mips1:
            return [*cases, self.conversions]
        return [*cases, self.bystander, self.plugins, self.cxx]
