# SPDX-License-Identifier: GPL-2.0
"""gdb on the host, joined to a gdbserver in the guest by a second serial port."""

import os
import re
import select
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

from ..build.kernel import Kernel
from ..paths import REPO
from ..steps import Failure, log_path, output_of
from . import booting, emulator
from .rootfs import Job

DEBIAN_ARCHITECTURES = {"arm-linux-gnueabi-": "armel", "mipsel-linux-gnu-": "mipsel"}
COMMAND_SECONDS = 60
MARK = "@@answered"
SERVER_IS_READY = "Remote debugging using"


@dataclass
class Gdb:
    commands: IO[bytes]
    answers: IO[bytes]
    log: IO[str]

    def failure(self, what: str) -> Failure:
        return Failure(f"{what}; the log is {self.log.name}")

    def do(self, command: str) -> str:
        """Gives what it printed. If it resumes the program, that has stopped again."""
        print(f"(gdb) {command}", file=self.log, flush=True)
        deadline, text = time.monotonic() + COMMAND_SECONDS, ""
        self.commands.write(f"{command}\necho {MARK}\\n\n".encode())
        while MARK not in text:
            left = deadline - time.monotonic()
            if left <= 0 or not select.select([self.answers], [], [], left)[0]:
                self.log.write(text)
                raise self.failure(f"gdb's {command!r} did not end in {COMMAND_SECONDS} s")
            if not (data := os.read(self.answers.fileno(), 65536)):
                self.log.write(text)
                raise self.failure(f"gdb ended during {command!r}")
            text += data.decode(errors="replace")
        text = text.partition(MARK)[0].strip()
        print(text, file=self.log, flush=True)
        return text

    def match(self, command: str, pattern: str) -> str:
        """The pattern's group, in an answer that must have it."""
        if not (found := re.search(pattern, text := self.do(command))):
            raise self.failure(f"gdb answered {command!r} with {text!r}")
        return found[1]

    def number(self, expression: str) -> int:
        return int(self.match(f"output/x {expression}", r"^(0x[0-9a-f]+)$"), 16)

    def pc(self) -> int:
        return self.number("$pc")

    def line(self) -> int:
        return int(self.match("frame", r" at \S+:(\d+)"))

    def instruction(self, address: int) -> str:
        return self.match(f"x/i {address:#x}", r">:\t(.*)")


@contextmanager
def connected(program: Path, socket: Path, log_name: str) -> Iterator[Gdb]:
    settings = ["prompt", "confirm off", "width 0", "height 0", f"remotetimeout {COMMAND_SECONDS}"]
    command = ["gdb-multiarch", "-nx", "-q", *(f"-iex=set {s}" for s in settings), str(program)]
    with (
        log_path(log_name).open("w") as log,
        subprocess.Popen(
            [*emulator.DIE_WITH_PARENT, *command],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process,
    ):
        try:
            assert process.stdin and process.stdout
            gdb = Gdb(process.stdin, process.stdout, log)
            gdb.do(f"target extended-remote {socket}")
            yield gdb
            # A serial port has no end of file to tell it that gdb has gone.
            gdb.do("monitor exit")
        finally:
            process.kill()


def debug(
    kernel: Kernel, program: Path, session: Callable[[Gdb], None], purpose: str, append: str = ""
) -> list[str]:
    """Gives the output of the program, which `session` must run to its end."""
    board = kernel.board
    server = output_of(REPO / "scripts/fetch-gdbserver", DEBIAN_ARCHITECTURES[board.cross_compile])
    port = f"/dev/{board.console.removesuffix('0')}1"
    # The guest may have no shell.
    job = Job(Path(server), ["--no-startup-with-shell", port, f"/{program.name}"])
    with tempfile.TemporaryDirectory(prefix="ras-gdb-") as directory:
        socket, files = Path(directory, "serial"), Path(directory, "files")
        files.mkdir()
        shutil.copy(program, files)
        wired = replace(board, emulator=f"{board.emulator} -serial unix:{socket},server,wait=off")

        def watch(line: str) -> None:
            if SERVER_IS_READY in line:
                with connected(program, socket, f"gdb-{kernel}-{purpose}") as gdb:
                    session(gdb)

        machine = replace(kernel, board=wired)
        boot = booting.run(machine, [job], purpose, append, files=files, watch=watch)
    boot.require_clean()
    if job.status:
        raise Failure(f"gdbserver {job.ending()}; the log is {boot.log}")
    return job.output
