# SPDX-License-Identifier: GPL-2.0
"""libras for ARMv6 and later, on a kernel without the kuser helpers."""

import os
import stat
from contextlib import closing
from pathlib import Path

from .. import guest, results
from ..build import installed, kernel, programs
from ..build.kernel import Kernel
from ..guest import booting, emulator, rootfs
from ..guest.initramfs import Initramfs, Node, executable
from ..results import Report
from ..steps import Failure, lock, log_path, say

ARCHITECTURES = ["armv6", "armv6k", "armv7-a"]
SECONDS = 120


def output_as_init(built: Kernel, program: Path) -> list[str]:
    """Up to its plan. The usual init cannot start there."""
    root = Initramfs()
    root.add("/dev/console", Node(stat.S_IFCHR | 0o600, device=os.makedev(5, 1)))
    root.add(rootfs.INIT, executable(program))
    seconds, path = guest.time_limit(SECONDS), log_path(f"boot-{built}-{program.name}")
    lines: list[str] = []
    say(f"booting {built} ({program.name}) ...")
    with (
        path.open("w") as log,
        booting.emulator_command(built, root, "") as words,
        closing(emulator.console(words, seconds)) as console,
    ):
        try:
            for line in console:
                print(line, file=log)
                if booting.KERNEL_TROUBLE.search(line):
                    raise Failure(f"the kernel logged: {line}; the log is {path}")
                if line.startswith("1.."):
                    return lines
                lines.append(line)
        except TimeoutError:
            failure = booting.out_of_time(seconds, program.name)
            raise Failure(f"{failure}; the log is {path}") from None
    raise Failure(f"the emulator stopped early; the log is {path}")


def run(report: Report) -> None:
    built = kernel.built("armv7-smp", "stock-no-kuser")
    board = built.board
    usual = installed.Compiler(board, board.cc, programs.directory(board, "no-helpers"))
    with lock("no-helpers"):
        for name in ARCHITECTURES:
            with report.row(built, f"libras for {name}") as row:
                compiler = installed.rebuilt(usual, name, f"-march={name}").compiler
                options = ["-static", "-nostdlib", "-ffreestanding", "-fno-stack-protector"]
                program = compiler.build(name, ["no_helpers.c"], *options)
                for result in results.parse(output_as_init(built, program)):
                    row.expect(result.passed, result.name)
