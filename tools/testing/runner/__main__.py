# SPDX-License-Identifier: GPL-2.0
"""The commands behind the top-level Makefile. They run inside the toolchain."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from . import bench, boards, guest, kernel, lint, plan, programs, suite
from .results import Report
from .steps import Failure


def run_program(options: argparse.Namespace) -> int:
    program = Path(options.program).expanduser()
    if not program.is_file():
        raise Failure(f"PROG={options.program} is not a file")
    job = guest.Job(program, options.arguments.split())
    built = kernel.built(options.board, options.variant)
    boot = guest.run(built, [job], "program", options.append, options.timeout, echo=True)
    boot.require_clean()
    if job.status != 0:
        raise Failure(f"{job.name} {job.ending()}; the log is {boot.log}")
    return 0


def run(options: argparse.Namespace) -> int:
    if options.program:
        return run_program(options)
    report = Report()
    built = kernel.built(options.board, options.variant)
    suite.run(report, built, options.append, options.only.split())
    return report.finish()


def install_lib(options: argparse.Namespace) -> int:
    prefix = Path(options.prefix).expanduser().absolute()
    destdir = options.destdir and str(Path(options.destdir).expanduser().absolute())
    if not destdir and prefix == Path("/usr"):
        raise Failure("the host's /usr is no place for another machine's library; set DESTDIR")
    programs.libras(boards.board(options.board), prefix, destdir)
    return 0


def main() -> int:
    commands: dict[str, Callable[[argparse.Namespace], int]] = {
        "run": run,
        "test": lambda options: plan.run(plan.QUICK, options.only.split()),
        "test-full": lambda options: plan.run(plan.FULL, options.only.split()),
        "bench": lambda options: bench.run(options.only.split()),
        "lint": lambda options: plan.run(lint.STAGES, options.only.split()),
        "install-lib": install_lib,
    }
    parser = argparse.ArgumentParser(prog="runner")
    parser.add_argument("command", choices=commands)
    for name in ("board", "variant", "program", "arguments", "append", "only", "prefix", "destdir"):
        parser.add_argument(f"--{name}", default="")
    parser.add_argument("--timeout", type=float, default=guest.DEFAULT_SECONDS)
    options = parser.parse_args()
    try:
        return commands[options.command](options)
    except Failure as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


sys.exit(main())
