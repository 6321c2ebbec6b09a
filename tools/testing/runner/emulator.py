# SPDX-License-Identifier: GPL-2.0
"""Starting an emulator and reading its console."""

import os
import pty
import select
import shlex
import subprocess
import time
import tty
from collections.abc import Generator
from pathlib import Path

from .kernel import Kernel

# Without -icount QEMU takes interrupts only between blocks of straight-line
# code, and so never splits a sequence. An instruction lasts 2**shift ns.
ICOUNT_SHIFT = 4
GXEMUL_INITRD_ADDRESS = 0x81000000
# A runner that is killed must not leave a hung guest spinning.
DIE_WITH_PARENT = ["setpriv", "--pdeathsig", "KILL"]


def command(kernel: Kernel, initrd: Path, arguments: str) -> list[str]:
    board = kernel.board
    words = [word.format(build=kernel.build_dir) for word in shlex.split(board.emulator)]
    arguments = f"console={board.console} {arguments}"
    if words[0] == "gxemul":
        address = f"{GXEMUL_INITRD_ADDRESS:#x}"
        arguments += f" rd_start={address} rd_size={initrd.stat().st_size}"
        return [*words[:-1], "-o", arguments, f"{address}:{initrd}", words[-1]]
    if not board.smp:
        words += ["-icount", f"shift={ICOUNT_SHIFT},sleep=off"]
    words += ["-display", "none", "-monitor", "none", "-nic", "none", "-no-reboot"]
    return [*words, "-initrd", str(initrd), "-append", arguments]


def console(words: list[str], seconds: float) -> Generator[str]:
    """Yields lines until the emulator exits, or raises TimeoutError. Then stops it."""
    # GXemul needs a terminal.
    master, slave = pty.openpty()
    tty.setraw(slave)
    process = subprocess.Popen([*DIE_WITH_PARENT, *words], stdin=slave, stdout=slave, stderr=slave)
    os.close(slave)
    deadline = time.monotonic() + seconds
    pending = b""
    try:
        while True:
            left = deadline - time.monotonic()
            if left <= 0 or not select.select([master], [], [], left)[0]:
                yield pending.decode(errors="replace")
                raise TimeoutError
            try:
                pending += os.read(master, 65536).translate(None, b"\r\0")
            except OSError:  # The emulator has closed the terminal.
                yield pending.decode(errors="replace")
                return
            *lines, pending = pending.split(b"\n")
            yield from (line.decode(errors="replace") for line in lines)
    finally:
        process.kill()
        process.wait()
        os.close(master)
