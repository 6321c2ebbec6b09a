# SPDX-License-Identifier: GPL-2.0
"""The commands behind the top-level Makefile. They run inside the toolchain."""

import argparse
import contextlib
import os
import re
import shlex
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from . import bench, boards, guest
from .build import c_libraries, elf, kernel, programs
from .build.own_tree import OwnTree
from .guest import rootfs, shell
from .paths import CACHE, LINUX, VERSIONS
from .results import Report
from .stages import lint, plan, suite
from .steps import Failure, say

PROGRAM_SECONDS = 300


def path_of(text: str) -> Path:
    return Path(os.path.expanduser(text)).absolute()


def files(options: argparse.Namespace) -> Path | None:
    if not options.files:
        return None
    if not path_of(options.files).is_dir():
        raise Failure(f"FILES={options.files} is not a directory to lay over the guest's root")
    return path_of(options.files)


def libc(options: argparse.Namespace) -> str:
    if options.libc not in ("", c_libraries.INLINE, c_libraries.STOCK):
        raise Failure(f"LIBC={options.libc} is neither inline nor stock")
    return str(options.libc)


def own_tree(options: argparse.Namespace) -> OwnTree | None:
    if not options.kernel:
        return None
    tree = OwnTree(path_of(options.kernel).resolve(), boards.board(options.board).arch)
    version, setting = tree.version(), f"KERNEL={options.kernel}"
    if version not in VERSIONS:
        raise Failure(f"{setting} is Linux {version}; the series is for {', '.join(VERSIONS)}")
    if os.environ.get("LINUX") and version != LINUX:
        raise Failure(f"{setting} is Linux {version}, not LINUX={LINUX}; leave LINUX out")
    if CACHE.is_relative_to(tree.path):
        raise Failure(f"{setting} holds RAS_CACHE={CACHE}; set that to a directory outside it")
    say(f"Linux {version}, from {tree.path}")
    return tree


def build_kernel(options: argparse.Namespace, jobs: Sequence[guest.Job] = ()) -> kernel.Kernel:
    """That takes minutes, so whatever is wrong with the arguments comes out first."""
    boards.variant(options.variant)
    tree = own_tree(options)
    if jobs or options.files:
        rootfs.assemble(boards.board(options.board), jobs, files(options), libc=libc(options))
    return kernel.kernel(options.board, options.variant, tree=tree).build()


def run_program(options: argparse.Namespace) -> int:
    program, board = path_of(options.program), boards.board(options.board)
    if not program.is_file() or not os.access(program, os.R_OK):
        raise Failure(f"PROG={options.program} is not a file that can be read")
    if reason := rootfs.unfit(program, board):
        fitting = [name for name in boards.names() if not rootfs.unfit(program, boards.board(name))]
        advice = f", or choose BOARD={' or '.join(fitting)}" if fitting else ""
        raise Failure(f"PROG={options.program} {reason}{advice}")
    if options.libc and (binary := elf.read(program)) and not binary.loader:
        raise Failure(f"PROG={options.program} is static, so LIBC= cannot change its C library")
    try:
        job = guest.Job(program, shlex.split(options.arguments))
    except ValueError as error:
        raise Failure(f"ARGS={options.arguments} is not quoted as a shell would: {error}") from None
    built = build_kernel(options, [job])
    boot = guest.run(
        built,
        [job],
        "program",
        options.append,
        PROGRAM_SECONDS,
        echo=True,
        files=files(options),
        libc=libc(options),
    )
    boot.require_clean()
    if job.status != 0:
        raise Failure(f"{job.name} {job.ending()}; the log is {boot.log}")
    return 0


def run(options: argparse.Namespace) -> int:
    if options.program:
        return run_program(options)
    if options.arguments:
        raise Failure("ARGS= is for a program; name one with PROG=, or choose tests with ONLY=")
    if options.libc:
        raise Failure("LIBC= is for a dynamic program; name one with PROG=")
    only = options.only.split()
    if not options.kernel:
        suite.require_known(only, programs.selftest_names(boards.board(options.board)))
    report = Report()
    suite.run(report, build_kernel(options), options.append, only, files(options))
    return report.finish()


def run_shell(options: argparse.Namespace) -> int:
    if options.program:
        raise Failure("make shell takes no PROG=; put the program in a directory, as FILES=dir")
    built = build_kernel(options, [shell.job(boards.board(options.board))])
    shell.run(built, options.append, files(options), libc(options))
    return 0


def install_lib(options: argparse.Namespace) -> int:
    if not options.board:
        raise Failure(f"for which target? Set BOARD= to one of {', '.join(boards.names())}")
    prefix = path_of(options.prefix)
    destdir = options.destdir and str(path_of(options.destdir))
    if not destdir and prefix == Path("/usr"):
        raise Failure("the host's /usr is no place for another machine's library; set DESTDIR")
    programs.libras(boards.board(options.board), prefix, destdir)
    return 0


def run_stages(stages: dict[str, plan.Stage], options: argparse.Namespace) -> int:
    patterns = options.only.split()
    for pattern in patterns:
        with contextlib.suppress(re.error):
            if any(re.fullmatch(pattern, name) for name in stages):
                continue
        raise Failure(f"ONLY={pattern} matches no stage; choose from {', '.join(stages)}")
    return plan.run(stages, patterns)


def main() -> int:
    commands: dict[str, Callable[[argparse.Namespace], int]] = {
        "run": run,
        "shell": run_shell,
        "test": lambda options: run_stages(plan.quick_stages(options.only.split()), options),
        "test-full": lambda options: run_stages(plan.FULL, options),
        "bench": lambda options: bench.run(options.only.split()),
        "lint": lambda options: run_stages(lint.STAGES, options),
        "install-lib": install_lib,
    }
    parser = argparse.ArgumentParser(prog="runner")
    parser.add_argument("command", choices=commands)
    for name in ("board", "variant", "kernel", "append", "only", "prefix", "destdir"):
        parser.add_argument(f"--{name}", default="")
    for name in ("program", "arguments", "files", "libc"):
        parser.add_argument(f"--{name}", default="")
    options = parser.parse_args()
    try:
        guest.time_limit(PROGRAM_SECONDS)
        return commands[options.command](options)
    except Failure as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


sys.exit(main())
