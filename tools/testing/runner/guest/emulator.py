# SPDX-License-Identifier: GPL-2.0
"""Starting an emulator and reading its console."""

import os
import pty
import select
import shlex
import subprocess
import time
import tty
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..build.kernel import Kernel

# Without -icount QEMU takes interrupts only between blocks of straight-line
# code, and so never splits a sequence. An instruction lasts 2**shift ns.
ICOUNT_SHIFT = 4
GXEMUL_INITRD_ADDRESS = 0x81000000
# A runner that is killed must not leave a hung guest spinning.
DIE_WITH_PARENT = ["setpriv", "--pdeathsig", "KILL"]


def command(kernel: Kernel, initrd: Path, arguments: str) -> list[str]:
    board = kernel.board
    values = {"build": kernel.build_dir, "memory": board.memory_mib}
    words = [word.format(**values) for word in shlex.split(board.emulator)]
    arguments = f"console={board.console} {arguments}"
    if words[0] == "gxemul":
        address = f"{GXEMUL_INITRD_ADDRESS:#x}"
        arguments += f" rd_start={address} rd_size={initrd.stat().st_size}"
        return [*words[:-1], "-o", arguments, f"{address}:{initrd}", words[-1]]
    if not board.smp:
        words += ["-icount", f"shift={ICOUNT_SHIFT},sleep=off"]
    words += ["-display", "none", "-monitor", "none", "-nic", "none", "-no-reboot"]
    return [*words, "-initrd", str(initrd), "-append", arguments]


@contextmanager
def started(words: list[str]) -> Iterator[int]:
    """Gives the descriptor of the guest's console, and afterwards stops the emulator."""
    # GXemul needs a terminal.
    master, slave = pty.openpty()
    tty.setraw(slave)
    process = subprocess.Popen([*DIE_WITH_PARENT, *words], stdin=slave, stdout=slave, stderr=slave)
    os.close(slave)
    try:
        yield master
    finally:
        process.kill()
        process.wait()
        os.close(master)


def read(descriptor: int, size: int = 65536) -> bytes:
    """Nothing once the other side has closed the terminal."""
    try:
        return os.read(descriptor, size)
    except OSError:
        return b""


def console(words: list[str], seconds: float) -> Generator[str]:
    """Yields lines until the emulator exits, or raises TimeoutError. Then stops it."""
    deadline = time.monotonic() + seconds
    pending = b""
    with started(words) as master:
        while (left := deadline - time.monotonic()) > 0:
            if not select.select([master], [], [], min(left, 3600))[0]:
                continue
            if not (data := read(master)):
                break
            *lines, pending = (pending + data.translate(None, b"\r\0")).split(b"\n")
            yield from (line.decode(errors="replace") for line in lines)
        yield pending.decode(errors="replace")
        if left <= 0:
            raise TimeoutError
