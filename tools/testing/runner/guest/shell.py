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

from ..boards import Board
from ..build.kernel import Kernel
from ..paths import TESTING
from ..steps import Failure, log_path, say
from . import booting, emulator, rootfs

QUIT_KEY = b"\x1d"
# SuperH's emulated serial port drops what its FIFO cannot hold. So of pasted text,
# each key waits for the last one's echo, or for this long.
KEY_SECONDS = 0.05
BEGIN = b"@@begin 0"
END = b"@@end "


def job(board: Board) -> rootfs.Job:
    columns, rows = shutil.get_terminal_size()
    environment = {"PS1": f"{board.name}:$PWD# "}
    size = [str(rows), str(columns)]
    return rootfs.Job(TESTING / "guest/prompt.sh", size, environment=environment, interactive=True)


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
    raise Failure(f"{booting.out_of_time(seconds, 'the boot')}; the log is {log.name}")


class Screen:
    """Shows the job's output, up to init's mark for its end."""

    def __init__(self) -> None:
        self.line = self.held = b""
        self.ended = False

    def show(self, data: bytes) -> None:
        for piece in data.splitlines(keepends=True):
            self.line += piece
            self.held += piece
            self.ended |= self.line.startswith(END)
            # Not yet, if it may turn out to be the mark.
            if not self.ended and not END.startswith(self.line):
                sys.stdout.buffer.write(self.held)
                sys.stdout.buffer.flush()
                self.held = b""
            if piece.endswith(b"\n"):
                self.line = b""


def relay(console: int, keyboard: int, log: BinaryIO) -> None:
    screen, sources, typed = Screen(), [console, keyboard], b""
    while not screen.ended:
        ready = select.select(sources, [], [], KEY_SECONDS if typed else None)[0]
        if keyboard in ready:
            keys = emulator.read(keyboard)
            if QUIT_KEY in keys:
                return
            if not keys:
                sources.remove(keyboard)
            typed += keys or b"\nexit\n"
        if console in ready:
            if not (data := emulator.read(console)):
                return
            log.write(data)
            screen.show(data)
        if typed:
            typed = typed[os.write(console, typed[:1]) :]


def run(kernel: Kernel, append: str, files: Path | None, libc: str) -> None:
    root = rootfs.assemble(kernel.board, [job(kernel.board)], files, libc=libc)
    say(f"booting {kernel} (shell) ...")
    with (
        log_path(f"boot-{kernel}-shell").open("wb", buffering=0) as log,
        booting.emulator_command(kernel, root, append) as words,
        emulator.started(words) as console,
    ):
        await_prompt(console, log, booting.time_limit(booting.DEFAULT_SECONDS))
        say("to leave, type exit or press Ctrl-]; the guest's files are then lost")
        with raw(sys.stdin.fileno()):
            relay(console, sys.stdin.fileno(), log)
    print()
