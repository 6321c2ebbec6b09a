# SPDX-License-Identifier: GPL-2.0
"""make shell: joining the user's terminal to a prompt in the guest."""

import os
import select
import shutil
import signal
import sys
import termios
import time
import tty
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from . import emulator, guest, rootfs
from .boards import Board
from .kernel import Kernel
from .paths import TESTING
from .steps import Failure, log_path, say

QUIT_KEY = b"\x1d"
BEGIN = b"@@begin 0"
END = b"@@end "


def job(board: Board) -> guest.Job:
    columns, rows = shutil.get_terminal_size()
    environment = {"PS1": f"{board.name}:$PWD# "}
    size = [str(rows), str(columns)]
    return guest.Job(TESTING / "guest/prompt.sh", size, environment=environment, interactive=True)


@contextmanager
def raw(keyboard: int) -> Iterator[None]:
    """So that Ctrl-C and the rest reach the guest."""
    if not os.isatty(keyboard):
        yield
        return
    saved = termios.tcgetattr(keyboard)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        tty.setraw(keyboard, termios.TCSANOW)
        yield
    finally:
        termios.tcsetattr(keyboard, termios.TCSADRAIN, saved)


def await_prompt(console: int, log: BinaryIO, seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while select.select([console], [], [], max(0, deadline - time.monotonic()))[0]:
        # A byte at a time, to leave what follows the mark unread.
        line = b""
        while not line.endswith(b"\n") and select.select([console], [], [], 1)[0]:
            if not (byte := emulator.read(console, 1)):
                raise Failure(f"the emulator stopped early; the log is {log.name}")
            line += byte
        log.write(line)
        if BEGIN in line:
            return
        if b"---[ end " in line:
            raise Failure(f"the kernel crashed; the log is {log.name}")
    raise Failure(f"{guest.out_of_time(seconds, 'the boot')}; the log is {log.name}")


def relay(console: int, keyboard: int, screen: BinaryIO, log: BinaryIO) -> None:
    sources, line, held = [console, keyboard], b"", b""
    while True:
        ready = select.select(sources, [], [])[0]
        if keyboard in ready:
            keys = emulator.read(keyboard)
            if QUIT_KEY in keys:
                return
            if not keys:
                sources.remove(keyboard)
            os.write(console, keys or b"\nexit\n")
        if console in ready:
            if not (data := emulator.read(console)):
                return
            log.write(data)
            for piece in data.splitlines(keepends=True):
                line, held = line + piece, held + piece
                if line.startswith(END):
                    return
                # What may turn out to be init's mark is not shown yet.
                if not END.startswith(line):
                    screen.write(held)
                    screen.flush()
                    held = b""
                if line.endswith(b"\n"):
                    line = b""


def run(kernel: Kernel, append: str, files: Path | None) -> None:
    root = rootfs.assemble(kernel.board, [job(kernel.board)], files)
    say(f"booting {kernel} (shell) ...")
    with (
        log_path(f"boot-{kernel}-shell").open("wb", buffering=0) as log,
        guest.emulator_command(kernel, root, append) as words,
        emulator.started(words) as console,
    ):
        await_prompt(console, log, guest.time_limit(guest.DEFAULT_SECONDS))
        say("to leave, type exit or press Ctrl-]; the guest's files are then lost")
        with raw(sys.stdin.fileno()):
            relay(console, sys.stdin.fileno(), sys.stdout.buffer, log)
    print()
