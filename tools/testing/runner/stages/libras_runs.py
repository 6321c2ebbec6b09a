# SPDX-License-Identifier: GPL-2.0
"""Programs that use an installed libras, all in one boot of each kernel."""

import re
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import ClassVar

from .. import boards, guest, results
from ..build import installed, kernel
from ..build.installed import SOURCES, Checks, Compiler, Installation, output, require
from ..guest import Job
from ..paths import REPO
from ..results import Report

OURS, STOCK, NO_REWIND = "ours", "stock", "no-rewind"
# The variant and the kernel arguments of each.
BOOTS = {
    OURS: ("default", ""),
    STOCK: ("stock", ""),
    NO_REWIND: ("default", "ras_fixup.rewind=0"),
}
DROP_IN = "/opt/ras"
TICKETS = ["examples/tickets.c", "examples/take_ticket.S"]

Verdicts = dict[str, bool]


def reports_itself(job: Job) -> Verdicts:
    found = results.parse(job.output)
    verdicts = {result.name: result.passed for result in found}
    if f"1..{len(found)}" not in job.output or (job.status != 0 and all(verdicts.values())):
        verdicts["finishes"] = False
    return verdicts


def succeeds(job: Job) -> Verdicts:
    return {"succeeds": job.status == 0}


def prints(what: str, pattern: str, job: Job) -> Verdicts:
    return {what: bool(re.search(pattern, "\n".join(job.output), re.MULTILINE))}


def is_exact_and_prints(what: str, pattern: str, job: Job) -> Verdicts:
    return succeeds(job) | prints(what, pattern, job)


def oversells(job: Job) -> Verdicts:
    sales = re.findall(r"sold (\d+) of (\d+)", "\n".join(job.output))
    return {"oversells": any(int(sold) > int(tickets) for sold, tickets in sales)}


@dataclass(frozen=True)
class Run:
    program: Path
    judge: Callable[[Job], Verdicts] = reports_itself
    boots: Sequence[str] = (OURS, STOCK)
    arguments: Sequence[str] = ()
    environment: Mapping[str, str] = field(default_factory=dict)
    # On our kernel, what must count in races on up to four bytes and on eight; see check.h.
    narrow: str = ""
    wide: str = "site"

    def job(self, boot: str) -> Job:
        expected = {"RAS_KERNEL": boot, "RAS_NARROW": self.narrow, "RAS_WIDE": self.wide}
        told = {name: value for name, value in expected.items() if value and boot != STOCK}
        return Job(self.program, self.arguments, environment={**told, **self.environment})


def sell_tickets(compiler: Compiler, name: str, tree: Path, *options: str) -> Iterator[Run]:
    """The example of a sequence of one's own."""
    program = compiler.build(name, [tree / source for source in TICKETS], "-s", *options)
    yield Run(program, partial(is_exact_and_prints, "uses_its_sequence", r"\Asold"), [OURS])
    yield Run(program, partial(is_exact_and_prints, "falls_back", "^no sequence"), [STOCK])
    yield Run(program, oversells, [NO_REWIND])


@dataclass
class Cases:
    """Each method that all() lists builds the programs for one way of using libras."""

    installation: Installation
    purpose: ClassVar[str] = "libras"
    libc: ClassVar[str] = ""  # As LIBC= of make run.

    def __post_init__(self) -> None:
        self.compiler = self.installation.compiler
        self.board = self.compiler.board
        self.files = self.compiler.within("files").directory
        self.library_dirs = [self.installation.prefix / "lib"]
        # A CPU's own ll and sc need no restart.
        self.library_narrow = "site" * (self.board.arch != "mips" or self.board.mips1)
        self.narrow = "gusa" if self.board.arch == "sh" else self.library_narrow

    @cached_property
    def harness(self) -> Path:
        return self.compiler.without_flags().compile("check.c")

    def build(self, compiler: Compiler, name: str, source: str, *options: str) -> Run:
        program = compiler.build(name, [source, self.harness], "-s", *options)
        return Run(program, narrow=self.narrow)

    def usual_programs(self, compiler: Compiler, prefix: str, *options: str) -> Iterator[Run]:
        for name in ("counters", "interface", "eight_bytes", "rest_of_libatomic", "picks_by_macro"):
            yield self.build(compiler, f"{prefix}_{name}", f"{name}.c", *options)

    def static(self) -> Iterator[Run]:
        runs = list(self.usual_programs(self.compiler, "static", "-static"))
        yield from runs
        loses = partial(prints, "loses_updates", r"total is wrong\nnot ok \d+ add_of_64_bits")
        yield replace(runs[0], judge=loses, boots=[NO_REWIND])

    def dynamic(self) -> Iterator[Run]:
        runs = list(self.usual_programs(self.compiler, "dynamic"))
        yield from runs
        require("libras.so.1" in self.compiler.needed(runs[0].program), "libras.so.1 is not used")

    def trimmed(self) -> Iterator[Run]:
        """Nothing that sets libras up may go with the unused code."""
        trim = ["-flto", "-ffunction-sections", "-Wl,--as-needed,--gc-sections,-z,start-stop-gc"]
        for linkage in ["static", *["pie"] * (not self.board.mips1)]:
            yield self.build(
                self.compiler, f"trimmed_{linkage}", "counters.c", f"-{linkage}", *trim
            )

    def with_moved_text(self, compiler: Compiler, prefix: str) -> Iterator[Run]:
        linkages = {"static": ["-static"]} | ({} if self.board.mips1 else {"dynamic": []})
        for name, options in linkages.items():
            run = self.build(compiler, f"{prefix}_{name}", "moved_text.c", *options)
            yield replace(run, boots=[OURS])
        loses = partial(prints, "loses_updates", r"not ok \d+ counts_in_moved_text")
        yield replace(run, judge=loses, boots=[NO_REWIND])

    def moved_text(self) -> Iterator[Run]:
        yield from self.with_moved_text(self.compiler, "moved_text")

    def released_with_sites(self) -> Installation:
        release = installed.release(self.board, installed.RELEASE_WITH_SITES)
        compiler = replace(release.compiler, directory=self.compiler.directory)
        return replace(release, compiler=compiler)

    def released_sites(self) -> Iterator[Run]:
        """The guest's shared libraries are today's."""
        old = self.released_with_sites().compiler
        yield from self.with_moved_text(old, "released_moved_text")
        for name in ("counters", "eight_bytes"):
            run = self.build(old, f"released_sites_{name}", f"{name}.c", "-static")
            yield replace(run, boots=[OURS])

    def tickets(self) -> Iterator[Run]:
        yield from sell_tickets(self.compiler, "tickets", REPO, "-static")
        if self.board.arch == "arm":
            yield from sell_tickets(self.compiler, "thumb_tickets", REPO, "-static", "-mthumb")

    def plugin(self) -> Iterator[Run]:
        compiler = self.compiler.with_static_libras()
        plugin = compiler.build("plugin.so", ["plugin.c"], "-s", "-shared", "-fPIC")
        host = self.build(compiler, "plugin_host", "plugin_host.c")
        for binary in (plugin, host.program):
            require("libras.so.1" not in compiler.needed(binary), f"libras.a is not in {binary}")
        shutil.copy(plugin, self.files)
        yield replace(host, arguments=[f"/{plugin.name}"])

    def drop_in(self) -> Iterator[Run]:
        """These are built as a distribution's are, and know nothing of libras."""
        directory = self.files / DROP_IN.lstrip("/")
        directory.mkdir(parents=True)
        shutil.copy(self.installation.drop_in, directory)
        debian = replace(self.compiler.without_flags(), libs=["-latomic"])
        path = {"LD_LIBRARY_PATH": DROP_IN}
        for name in ("eight_bytes", "rest_of_libatomic"):
            run = self.build(debian, f"debian_{name}", f"{name}.c")
            yield replace(run, environment=path)
        finds = partial(prints, "loads_ours", rf"libatomic.so.1 => {DROP_IN}/libatomic.so.1")
        yield replace(run, judge=finds, environment={**path, "LD_TRACE_LOADED_OBJECTS": "1"})

    def cxx(self) -> Iterator[Run]:
        yield self.build(self.compiler, "future", "future.cc")
        exceptions = ["-fnon-call-exceptions", "-fasynchronous-unwind-tables"]
        yield self.build(self.compiler, "unwind", "unwind.cc", *exceptions)
        yield self.build(
            self.compiler.with_static_libras(), "unwind_archive", "unwind.cc", *exceptions
        )

    def openmp(self) -> Iterator[Run]:
        part = self.compiler.without_flags().compile("openmp_part.c", "-fopenmp")
        yield self.build(self.compiler, "openmp", "openmp.c", "-fopenmp", str(part))

    def mips16(self) -> Iterator[Run]:
        compiler = installed.rebuilt(self.compiler, "mips16", cflags="-mips16").compiler
        for name in ("counters", "eight_bytes"):
            yield self.build(compiler, f"mips16_{name}", f"{name}.c", "-static", "-mips16")

    def musl(self) -> Iterator[Run]:
        musl, counter = installed.musl_compiler(self.installation), [REPO / "examples/counter.c"]
        yield from self.usual_programs(musl, "musl")

        stock = self.compiler.without_flags().build("counter_with_stock_musl", counter, "-s")
        traps = r"^emulated ll: [1-9]\d*\nemulated sc: [1-9]"
        yield Run(stock, partial(is_exact_and_prints, "traps", traps), [OURS])
        ours = musl.build("counter_with_our_musl", counter)
        no_traps = r"^emulated ll: 0\nemulated sc: 0\nemulated sync: 0$"
        yield Run(ours, partial(is_exact_and_prints, "never_traps", no_traps), [OURS])
        yield Run(ours, succeeds, [STOCK])
        require_traps_only_in_fallback(musl, ours)

    def libtool(self) -> Iterator[Run]:
        musl = installed.musl_compiler(self.installation)
        project, prefix = musl.directory / "libtool", musl.directory / "libtool-prefix"
        shutil.copytree(SOURCES / "libtool", project)
        configure = ["./configure", f"--host={self.board.cross_compile[:-1]}", f"CC={musl.cc}"]
        for command in (
            ["autoreconf", "-i"],
            [*configure, f"--prefix={prefix}"],
            ["make", "install"],
        ):
            output(*command, cwd=project, env={"DESTDIR": ""})
        dangling = [path.name for path in (prefix / "lib").iterdir() if not path.exists()]
        require(not dangling, f"these lead nowhere: {dangling}")
        yield Run((prefix / "bin/user").rename(musl.directory / "libtool_user"), succeeds)

    def released(self) -> Iterator[Run]:
        release = installed.release(self.board)
        old = replace(release.compiler, directory=self.compiler.directory)
        tree = release.prefix.with_name("source")
        sources = ["counters", "interface"]
        wide = "range" if self.board.arch == "arm" else "ucas"
        for name in sources:
            run = self.build(old, f"released_static_{name}", f"{name}.c", "-static")
            yield replace(run, boots=[OURS], narrow="range", wide=wide)

        # The flags as someone wrote them down, with today's headers and library.
        flags = [word for word in old.cflags if not word.startswith("-I")]
        written = replace(self.compiler, cflags=[f"-I{self.installation.prefix}/include", *flags])
        taken_away = "-D__GCC_HAVE_SYNC_COMPARE_AND_SWAP_4"
        for name in ("counters", "picks_by_macro"):
            run = self.build(written, f"released_flags_{name}", f"{name}.c", "-static", taken_away)
            yield replace(run, narrow=self.library_narrow)
        yield from sell_tickets(written, "released_flags_tickets", tree, "-static")

        # The guest's libras.so.1 is today's.
        if not self.board.mips1:
            for name in sources:
                run = self.build(old, f"released_dynamic_{name}", f"{name}.c")
                yield replace(run, narrow=self.library_narrow)
            yield from sell_tickets(old, "released_dynamic_tickets", tree)

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        cases = [self.static, self.trimmed, self.tickets, self.moved_text]
        cases += [self.released, self.released_sites]
        if self.board.mips1:  # Its C library is static only, and has no C++ or OpenMP beside it.
            return [*cases, self.musl, self.libtool]
        cases += [self.dynamic, self.plugin, self.drop_in, self.cxx, self.openmp]
        return cases + [self.mips16] * (self.board.arch == "mips")


def require_traps_only_in_fallback(compiler: Compiler, program: Path) -> None:
    """GXemul runs sync without a trap, so its count is 0 whatever the program does."""
    listing = compiler.tool("objdump", "-d", "-m", "mips:isa32", program)
    bodies = re.findall(r"^\w+ <(.*)>:\n((?:.+\n)+)", listing, re.MULTILINE)
    trapping = {name for name, body in bodies if re.search(r"\t(ll|sc|sync)\b", body)}
    others = sorted(name for name in trapping if "fallback" not in name)
    require(trapping and not others, f"ll, sc or sync is outside the fallback: {others}")


def build_all(checks: Checks, cases: Cases) -> list[Run]:
    runs: list[Run] = []
    for case in cases.all():
        with checks.named(f"{case.__name__} builds"):
            # One by one, so that a failure keeps those before it.
            for run in case():
                runs.append(run)
    return runs


def boot_all(checks: Checks, cases: Cases, runs: Sequence[Run], name: str) -> None:
    variant, append = BOOTS[name]
    jobs = [(run, run.job(name)) for run in runs if name in run.boots]
    boot = guest.run(
        kernel.built(cases.board.name, variant),
        [job for _, job in jobs],
        f"{cases.purpose}-{name}",
        append,
        files=cases.files,
        library_dirs=cases.library_dirs,
        libc=cases.libc,
    )
    for run, job in jobs:
        for what, right in run.judge(job).items():
            checks.expect(f"{job.name}.{what}", right, f"it {job.ending()}; the log is {boot.log}")
    boot.require_clean()


def run(
    report: Report,
    board: str,
    boots: Sequence[str] = (OURS, STOCK, NO_REWIND),
    kind: type[Cases] = Cases,
) -> None:
    purpose = kind.purpose
    with installed.fresh(boards.board(board), f"{purpose}-runs") as installation:
        cases, runs = kind(installation), []
        with (
            report.row(board, f"programs for {purpose}") as row,
            installed.checks(row, f"{purpose}-programs-{board}") as checks,
        ):
            runs = build_all(checks, cases)
        for name in boots:
            variant, append = BOOTS[name]
            with (
                report.row(f"{board}-{variant}", f"{purpose} {append}".strip()) as row,
                installed.checks(row, f"{purpose}-runs-{board}-{name}") as checks,
            ):
                boot_all(checks, cases, runs, name)
