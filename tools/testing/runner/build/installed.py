# SPDX-License-Identifier: GPL-2.0
"""libras as someone outside the project has it: a prefix, and what pkg-config prints."""

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TextIO

from ..boards import Board
from ..paths import LIBRAS, REPO, TESTING
from ..results import Row
from ..steps import JOBS, Failure, lock, log_path, say, step
from . import c_libraries, programs

SOURCES = TESTING / "installed"
RELEASE = "4e63915"
RELEASE_WITH_SITES = "e9cb50f"
RELEASED_PATHS = ["tools/lib/ras", "include", "examples"]
WARNINGS = ["-O2", "-Wall", "-Werror"]


def attempt(
    *command: str | Path, cwd: Path | None = None, text: str = "", env: Mapping[str, str] = {}
) -> subprocess.CompletedProcess[str]:
    """For commands too short to report progress. Errors come mixed with the output."""
    return subprocess.run(
        command,
        cwd=cwd,
        input=text,
        env={**os.environ, **env},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )


def output(
    *command: str | Path, cwd: Path | None = None, text: str = "", env: Mapping[str, str] = {}
) -> str:
    done = attempt(*command, cwd=cwd, text=text, env=env)
    last = "\n".join(done.stdout.splitlines()[-8:])
    require(not done.returncode, f"{shlex.join(map(str, command))} failed:\n{last}")
    return done.stdout


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Failure(otherwise)


@dataclass(frozen=True)
class Compiler:
    """With the flags that its user adds, and a directory for what it builds."""

    board: Board
    cc: str
    directory: Path
    cflags: Sequence[str] = ()
    libs: Sequence[str] = ()

    @property
    def cxx(self) -> str:
        if "-inline-" in self.cc:
            return self.cc.removesuffix("gcc") + "g++"
        return f"{self.board.cross_compile}g++"

    def without_flags(self) -> "Compiler":
        return Compiler(self.board, programs.compiler(self.board.cc), self.directory)

    def within(self, name: str) -> "Compiler":
        (self.directory / name).mkdir(exist_ok=True)
        return replace(self, directory=self.directory / name)

    def compile(self, source: str, *options: str) -> Path:
        result = self.directory / f"{Path(source).stem}{''.join(options)}.o"
        output(self.cc, *WARNINGS, *options, *self.cflags, "-c", SOURCES / source, "-o", result)
        return result

    def build(self, name: str, sources: Sequence[str | Path], *options: str) -> Path:
        """Sources that are not absolute are in installed/."""
        paths = [SOURCES / source for source in sources]
        is_cxx = any(path.suffix == ".cc" for path in paths)
        driver = programs.compiler(self.cxx) if is_cxx else self.cc
        flags = [*WARNINGS, "-pthread", *options, *self.cflags]
        output(driver, *flags, *paths, *self.libs, "-lm", "-o", self.directory / name)
        return self.directory / name

    def tool(self, name: str, *arguments: str | Path) -> str:
        return output(f"{self.board.cross_compile}{name}", *arguments)

    def needed(self, binary: Path) -> list[str]:
        return re.findall(r"\(NEEDED\).*\[(.*)\]", self.tool("readelf", "-d", binary))

    def with_static_libras(self) -> "Compiler":
        return replace(self, libs=["-Wl,-Bstatic", *self.libs, "-Wl,-Bdynamic"])


@dataclass(frozen=True)
class Installation:
    prefix: Path
    compiler: Compiler

    @property
    def drop_in(self) -> Path:
        return self.prefix / "lib/ras/libatomic.so.1"

    def inline_compiler(self) -> Compiler:
        board, directory = self.compiler.board, self.compiler.directory
        return found_by_pkg_config(board, self.prefix, directory, "ras-inline").compiler


def found_by_pkg_config(
    board: Board, prefix: Path, directory: Path, package: str = "ras"
) -> Installation:
    search = {"PKG_CONFIG_LIBDIR": str(prefix / "lib/pkgconfig"), "PKG_CONFIG_PATH": ""}
    cflags, libs = (
        shlex.split(output("pkg-config", option, package, env=search))
        for option in ("--cflags", "--libs")
    )
    compiler = Compiler(board, programs.compiler(board.cc), directory, cflags, libs)
    return Installation(prefix, compiler)


def install(board: Board, directory: Path) -> Installation:
    prefix = directory / "prefix"
    make = ["make", "-C", str(REPO), "install-lib", f"BOARD={board.name}", "DESTDIR="]
    step(f"installing libras for {board.name}", directory.name, [*make, f"PREFIX={prefix}"])
    return found_by_pkg_config(board, prefix, directory)


@contextmanager
def fresh(board: Board, purpose: str) -> Iterator[Installation]:
    """What it builds stays until the next run, for whoever looks into a failure."""
    name = f"{purpose}-{board.name}"
    with lock(name):
        shutil.rmtree(programs.directory(board, name))
        yield install(board, programs.directory(board, name))


def make_install(board: Board, source: Path, prefix: Path) -> list[str]:
    """By the library's own Makefile, as with a compiler of one's own."""
    make = ["make", JOBS, "-C", str(source), "install", f"O={prefix}.objects", f"PREFIX={prefix}"]
    return [*make, f"CC={programs.compiler(board.cc)}", f"AR={board.cross_compile}ar", "DESTDIR="]


def rebuilt(compiler: Compiler, name: str, cflags: str = "", ldflags: str = "") -> Installation:
    directory = compiler.within(name).directory
    make = make_install(compiler.board, LIBRAS, directory / "prefix")
    output(*make, f"CFLAGS=-O2 {cflags}", f"LDFLAGS={ldflags}")
    return found_by_pkg_config(compiler.board, directory / "prefix", directory)


def musl_compiler(installation: Installation, flavour: str = "ras") -> Compiler:
    """It has libras built in, and takes no flags. A big-endian board stands in for MIPS I."""
    compiler = installation.compiler.without_flags().within("musl")
    name = c_libraries.musl_compiler(compiler.board, flavour, mips1=compiler.board.big_endian)
    return replace(compiler, cc=programs.compiler(name))


def release(board: Board, commit: str = RELEASE) -> Installation:
    """A released libras, which is built once. Its source is in source/, beside the prefix."""
    directory = programs.directory(board, f"release-{commit}")
    source, prefix, archive = directory / "source", directory / "prefix", directory / "source.tar"
    with lock(f"release-{board.cc}"):
        if not (directory / "installed").exists():
            source.mkdir(exist_ok=True)
            step(
                f"building the released libras for {board.name}",
                f"release-{board.name}",
                ["sh", "-c", '"$0" "$1" >"$2"', REPO / "scripts/released-source", commit, archive],
                ["tar", "-xf", archive, "--no-same-owner", "-C", source, *RELEASED_PATHS],
                make_install(board, source / "tools/lib/ras", prefix),
                ["touch", directory / "installed"],
            )
    return found_by_pkg_config(board, prefix, directory)


@dataclass
class Checks:
    """A row of the table whose checks have names. The log lists each."""

    row: Row
    log: TextIO

    def expect(self, name: str, condition: object, otherwise: str) -> None:
        print(f"{'ok' if condition else 'not ok'} {name}", file=self.log, flush=True)
        self.row.expect(condition, f"{name}: {otherwise}")

    @contextmanager
    def named(self, name: str) -> Iterator[None]:
        """It passes unless there is a Failure, which ends it alone."""
        try:
            yield
        except Failure as failure:
            self.expect(name, False, str(failure))
        else:
            self.expect(name, True, "")


@contextmanager
def checks(row: Row, name: str) -> Iterator[Checks]:
    path = log_path(f"checks-{name}")
    say(f"checking {row.what} for {row.where}; the list is {path} ...")
    with path.open("w") as log:
        yield Checks(row, log)
