# SPDX-License-Identifier: GPL-2.0
"""Rust programs with AtomicU64, built by scripts/ras-cargo."""

import os
import re
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import ClassVar

from ..build import checker, installed, rust
from ..build.installed import attempt, output
from ..guest import Job
from ..paths import CACHE, REPO
from ..results import Report
from ..steps import lock
from . import host
from .libras_runs import NO_REWIND, OURS, STOCK, Cases, Run, Verdicts, prints

# Each uses AtomicU64 with no alternative.
CRATES = ["atomic-primitive@0.1.0", "coarsetime@0.1.36", "snowflaked@1.0.3"]
EXAMPLE = REPO / "examples/rust"
METHODS = ["add", "sub", "compare_exchange", "compare_exchange_weak", "update", "load_store"]
METHODS += ["swap", "or_and", "xor", "nand", "max", "min"]


def each_method_goes_wrong(job: Job) -> Verdicts:
    """Too few restarts would fail a race too, so it is the reason that counts."""
    pattern = r"# the total is wrong\nnot ok \d+ (?:un)?signed_(\w+)_in_"
    wrong = re.findall(pattern, "\n".join(job.output))
    return {f"{method}_goes_wrong": method in wrong for method in METHODS}


class RustCases(Cases):
    purpose = "rust"
    suffix: ClassVar[str] = ""

    def program(self, name: str, *options: str) -> Path:
        target = f"{self.board.name}{self.suffix}"
        built = rust.build(target, rust.GUEST_PROGRAMS, name, *options)
        return Path(shutil.copy(built, self.compiler.directory))

    def races(self) -> Iterator[Run]:
        self.library_dirs = []
        program = self.program("races")
        checker.check_sequences(program)
        yield Run(program, boots=[OURS], narrow=self.library_narrow)
        yield Run(program, each_method_goes_wrong, [NO_REWIND])
        # There libras takes a lock, which cannot keep out another process.
        yield Run(program, boots=[STOCK], arguments=["threads"])

    def server(self) -> Iterator[Run]:
        program = self.program("server", "--features=tokio")
        yield Run(program, lambda job: prints("serves", "^served 400 requests", job))

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        return [self.races, self.server]


class MuslRustCases(RustCases):
    purpose = "rust-musl"
    suffix = "-musl"

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        return [self.races]


def published(crate: str) -> Path:
    """A copy, as Cargo writes its lock file beside the manifest."""
    name = crate.replace("@", "-")
    copy = CACHE / "projects" / name
    if not copy.exists():
        output("cargo", "info", crate, cwd=CACHE)
        source = next(Path(os.environ["CARGO_HOME"]).glob(f"registry/src/*/{name}"))
        shutil.copytree(source, copy)
    return copy


def lacks_atomic_u64(name: str, project: Path) -> bool:
    target = rust.target(name)
    settings = {**target.environment(target.original), **rust.SHARED_BUILD}
    done = attempt("cargo", "check", "--release", cwd=project, env=settings)
    return bool(done.returncode and re.search(r"no `Atomic[IU]64` in", done.stdout))


def crates(report: Report, name: str) -> None:
    """Each fails to compile with rustc's own target, and passes its tests with ours."""
    with lock("crates"):
        for crate in CRATES:
            with report.row(name, f"tests of {crate}") as row:
                project = published(crate)
                row.expect(lacks_atomic_u64(name, project), "it compiles without us")
                log = rust.cargo(name, project, "test", "--release")
                row.passed += host.tests_passed(host.CARGO_PASSED, log)
        with report.row(name, "examples/rust") as row:
            row.expect(lacks_atomic_u64(name, EXAMPLE), "it compiles without us")


def command(report: Report, name: str) -> None:
    with report.row(name, "ras-cargo") as row:
        log = rust.cargo(name, EXAMPLE, "run", "--release")
        row.expect("6000000000 bytes" in log, f"the example printed {log[-200:]}")
        refusals = [
            (["sh4", "build"], {}, "mips32-musl"),
            ([name], {}, "usage"),
            ([name, "build"], {"RUSTC": "/bin/echo"}, "rustup component add rust-src"),
        ]
        for arguments, settings, advice in refusals:
            done = installed.attempt(rust.RAS_CARGO, *arguments, cwd=EXAMPLE, env=settings)
            row.expect(done.returncode and advice in done.stdout, f"it said {done.stdout}")
