# SPDX-License-Identifier: GPL-2.0
"""Programs that are built with the flags of ras-inline."""

import itertools
import re
import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial

from ..build import checker, installed
from ..build.installed import SOURCES, Compiler, attempt, output, require
from ..guest import Job
from . import conversion, libras_builds
from .libras_runs import NO_REWIND, OURS, STOCK, Cases, Run, Verdicts, prints, succeeds

REFUSAL = "ras-inline: this program needs a uniprocessor kernel with CONFIG_RAS_FIXUP"
PLUGINS = 41
PICKY = ["-Werror", "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wcast-qual", "-Wconversion"]
COLLECT = ["-DCOLLECTS_GARBAGE", "-ffunction-sections", "-Wl,--gc-sections"]
COMPACT = {"arm": ["-mthumb"], "mips": ["-mips16"], "sh": []}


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

    def compact(self) -> list[str]:
        """The option for the board's 16-bit instruction set, if it has one."""
        return [] if self.board.mips1 else COMPACT[self.board.arch]

    def library_in_guest(self, compiler: Compiler, name: str, *sources: str) -> list[str]:
        """Gives the flags that link with it."""
        library = compiler.build(f"lib{name}.so", sources, "-s", "-shared", "-fPIC")
        (self.files / "lib").mkdir(exist_ok=True)
        shutil.copy(library, self.files / "lib")
        needed = f"-Wl,--push-state,--no-as-needed,-l{name},--pop-state"
        return [f"-L{library.parent}", f"-Wl,-rpath-link,{self.library_dirs[0]}", needed]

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
        require(done.returncode and "-lras_inline" in done.stdout, "it links")
        yield from ()

    def require_a_site_for_each_spelling(self, compiler: Compiler) -> None:
        levels = ["-O0", "-Og", "-O1", "-O2", "-O3", "-Os"]
        for level, code in itertools.product(levels, dict.fromkeys(["-g", *self.compact()])):
            built = compiler.compile("spellings.c", "-fopenmp", "-fno-ipa-icf", level, code)
            symbols = compiler.tool("nm", built)
            calls = re.findall(r" U (__(?:atomic|sync)_\w+|GOMP_\w+)", symbols)
            bare = set(re.findall(r" T (\w+)", symbols)) - checker.functions_with_sites(built)
            require(not calls and not bare, f"{level} {code}: {calls} are called; {bare} lack one")

    def spellings(self) -> Iterator[Run]:
        self.require_a_site_for_each_spelling(self.compiler)
        yield from ()

    def goes_wrong(self, pattern: str, job: Job) -> Verdicts:
        """On a kernel that restarts nothing."""
        return prints("loses_updates", pattern, job)

    def races(self) -> Iterator[Run]:
        builds = {
            "static": ["-static"],
            "lto": ["-flto", "-pipe"],
            "small": ["-Os"],
            "unoptimised": ["-O0"],
            "partitioned": ["-freorder-blocks-and-partition"],
            "collected": ["-static", *COLLECT],
        }
        if self.is_dynamic:
            builds["pie"] = ["-fPIE", "-pie", *COLLECT]
        for option in self.compact():
            builds[option[1:]] = [option]
            builds[f"lto{option}"] = [option, "-flto"]
        for name, options in builds.items():
            run = self.build(
                self.compiler, f"races_{name}", "inline_races.c", self.native_add, *options
            )
            yield self.checked(run)
        yield replace(run, judge=refuses_to_start, boots=[STOCK])
        loses = partial(self.goes_wrong, r"total is wrong\nnot ok \d+ byte")
        yield replace(run, judge=loses, boots=[NO_REWIND])

    def loses_at_both_widths(self, run: Run) -> Iterator[Run]:
        yield self.checked(run)
        loses = partial(self.goes_wrong, r"(?s)not ok \d+ four_bytes.*not ok \d+ eight_bytes")
        yield replace(run, judge=loses, boots=[NO_REWIND])

    def released_sites(self) -> Iterator[Run]:
        release = self.released_with_sites()
        old = release.inline_compiler()
        yield from self.with_moved_text(old, "released_moved_text")
        run = self.build(old, "released_races", "inline_races.c", self.native_add, "-static")
        yield self.checked(run)

        macros = str(old.compile("released_add.c"))
        run = self.build(self.compiler, "generations", "generations.c", macros, "-static")
        yield from self.loses_at_both_widths(run)

        # The flags as someone wrote them down, with today's files.
        cflags, libs = (
            [word.replace(str(release.prefix), str(self.installation.prefix)) for word in words]
            for words in (old.cflags, old.libs)
        )
        written = replace(self.compiler, cflags=cflags, libs=libs)
        for linkage in ["-static", *["-pie"] * self.is_dynamic]:
            run = self.build(written, f"released_flags{linkage}", "two_widths.c", linkage)
            yield replace(run, boots=[OURS])
        yield Run(written.build("released_flags_strict", ["inline_strict.c"]), succeeds, [OURS])
        if self.is_dynamic:
            yield from self.watched(old, "released_watched", ["inline_add.c"], [])

    def watched(
        self, compiler: Compiler, name: str, sources: list[str], libraries: list[str]
    ) -> Iterator[Run]:
        """The bystander comes last, and so its constructor runs first."""
        bystander = self.library_in_guest(self.unaware(), "bystander", "bystander.c", "check.c")
        linked = replace(compiler, libs=[*libraries, *bystander, *compiler.libs])
        program = linked.build(name, sources, "-s")
        yield Run(program, boots=[OURS])
        loses = partial(self.goes_wrong, r"(?s)not ok 1 exact.*not ok 3 exact")
        yield Run(program, loses, [NO_REWIND])

    def bystander(self) -> Iterator[Run]:
        yield from self.watched(self.compiler, "watched", ["inline_add.c"], [])
        # The sites and main() are in a library, and the program knows nothing of us.
        library = self.library_in_guest(self.compiler, "watched", "inline_add.c")
        yield from self.watched(self.unaware(), "watched_library", [], library)

    def early(self) -> Iterator[Run]:
        compilers = {"early": self.compiler}
        if self.board.arch == "mips":
            mips1 = ["-march=mips1", "-mfp32"]
            ours = installed.rebuilt(self.compiler, "mips1", " ".join(mips1)).inline_compiler()
            compilers["converted_early"] = replace(ours, cflags=[*mips1, *ours.cflags])
        for name, compiler in compilers.items():
            yield self.checked(self.build(compiler, name, "early.c", "-static"))
        run = self.build(self.compiler, "dynamic_early", "early.c")
        yield self.checked(run)
        yield replace(run, judge=partial(self.goes_wrong, "not ok 2 before"), boots=[NO_REWIND])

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
        yield Run(self.compiler.build("awkward", ["awkward.cc"], "-std=c++20"), succeeds, [OURS])

    def exceptions(self) -> Iterator[Run]:
        exceptions = ["-fnon-call-exceptions", "-fasynchronous-unwind-tables"]
        run = self.checked(self.build(self.compiler, "throwing", "throwing.cc", *exceptions))
        # ARM's unwinder looks before the PC, so it misses a fault at the start of a try block.
        if self.board.arch != "arm":
            yield run

    def openmp(self) -> Iterator[Run]:
        yield from (self.checked(run) for run in super().openmp())

    def conversions(self) -> Iterator[Run]:
        conversion.check(self.compiler)
        yield from ()

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        cases = [self.flags, self.without_its_libraries, self.spellings, self.races]
        cases += [self.moved_text, self.released_sites]
        if self.board.mips1:
            return [*cases, self.conversions]
        cases += [self.bystander, self.early, self.plugins]
        return [*cases, self.cxx, self.exceptions, self.openmp]
