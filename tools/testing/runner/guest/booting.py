# SPDX-License-Identifier: GPL-2.0
"""Booting a kernel and running programs in it."""

import math
import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ..build.kernel import Kernel
from ..steps import Failure, log_path, say
from . import emulator, rootfs
from .initramfs import Initramfs
from .rootfs import Job

DEFAULT_SECONDS = 600
KERNEL_ARGUMENTS = f"loglevel=5 console_msg_format=syslog rdinit={rootfs.INIT}"
# The level and time stamp tell the kernel's lines from a program's, even from dmesg's.
KERNEL_LINE = re.compile(r"<\d+>\[ *\d+\.\d{6}\] (.*)")
# Until the kernel has read its arguments, they have no level.
EARLY_KERNEL_LINE = re.compile(r"(?:<\d+>)?\[ *\d+\.\d{6}\] (.*)")
# A root on tmpfs may fill only half of the memory that the archive leaves free.
LARGE_ROOT_ARGUMENTS = "rootfstype=ramfs"
GXEMUL_LINE = re.compile(r"\[ (warning|WARNING)\b.* \]$")
KERNEL_TROUBLE = re.compile(
    r"WARNING|BUG[: ]|Oops|Kernel panic|Kernel bug|Unable to handle|Internal error"
    r"|Unhandled kernel|cut here \]|INFO: .*(stall|blocked|lock)|panicked"
)


@dataclass
class Boot:
    log: Path
    kernel_lines: list[str] = field(default_factory=list)
    troubles: list[str] = field(default_factory=list)

    def require_clean(self) -> None:
        if self.troubles:
            raise Failure(f"{self.troubles[0]}; the log is {self.log}")


class Transcript:
    """Sorts console lines into the kernel's and each job's."""

    def __init__(self, boot: Boot, jobs: Sequence[Job], echo: bool) -> None:
        self.boot, self.jobs, self.echo = boot, jobs, echo
        self.job: Job | None = None
        self.unfinished = ""
        self.held_blank = False
        self.done = False

    def add(self, line: str) -> None:
        # The kernel may print in the middle of a program's line.
        if message := (KERNEL_LINE if self.job else EARLY_KERNEL_LINE).search(line):
            self.unfinished += line[: message.start()]
            self.boot.kernel_lines.append(message[1])
            if KERNEL_TROUBLE.search(message[1]):
                self.boot.troubles.append(f"the kernel logged: {message[1]}")
            if "Initramfs unpacking failed" in message[1]:
                self.boot.troubles.append("the files do not fit in the guest's memory")
                self.done = True
            # After an oops nothing can be trusted, so stop once it is all in the log.
            self.done |= "---[ end " in message[1]
            return
        if remark := GXEMUL_LINE.search(line):
            self.unfinished += line[: remark.start()]
            return
        line, self.unfinished = self.unfinished + line, ""
        if self.job:
            self.add_to_job(self.job, line)
        elif begin := re.search(r"@@begin (\d+)$", line):
            self.job = self.jobs[int(begin[1])]
        elif line.endswith("@@done"):
            self.done = True

    def add_to_job(self, job: Job, line: str) -> None:
        if end := re.fullmatch(r"@@end (-?\d+)", line):
            job.status, self.job, self.held_blank = int(end[1]), None, False
            return
        # init ends any open line before its mark; that blank one is not output.
        shown = [""] * self.held_blank + [line] * bool(line)
        self.held_blank = not line
        job.output += shown
        if self.echo and shown:
            print(*shown, sep="\n", flush=True)


def time_limit(default: float) -> float:
    """TIMEOUT= overrides that of every boot."""
    text = os.environ.get("TIMEOUT", "")
    try:
        seconds = float(text or default)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise Failure(f"TIMEOUT={text} is not a number of seconds above 0, such as TIMEOUT=600")
    return seconds


def out_of_time(seconds: float, running: str) -> str:
    return (
        f"time ran out after {seconds:g} s, before {running} had finished; "
        "unless it has hung, allow more with TIMEOUT=seconds"
    )


@contextmanager
def emulator_command(kernel: Kernel, root: Initramfs, append: str) -> Iterator[list[str]]:
    with tempfile.NamedTemporaryFile(prefix="ras-initrd-") as initrd:
        root.write(initrd.file)
        initrd.flush()
        large = initrd.tell() > kernel.board.memory_mib * rootfs.MIB / 5
        arguments = [KERNEL_ARGUMENTS, *[LARGE_ROOT_ARGUMENTS] * large, append]
        yield emulator.command(kernel, Path(initrd.name), " ".join(arguments))


def run(
    kernel: Kernel,
    jobs: Sequence[Job],
    purpose: str,
    append: str = "",
    seconds: float = DEFAULT_SECONDS,
    echo: bool = False,
    files: Path | None = None,
    library_dirs: Sequence[Path] = (),
    watch: Callable[[str], None] = lambda line: None,
    libc: str = "",
) -> Boot:
    """Fills in each job's output and status.

    `files` is laid over the guest's root. Shared libraries come from there, or
    else from `library_dirs`, or else from the board's compiler; `libc` asks for one
    of our builds of the C library. `watch` is given each line of the console,
    while the guest runs on.
    """
    seconds = time_limit(seconds)
    root = rootfs.assemble(kernel.board, jobs, files, library_dirs, libc)
    boot = Boot(log_path(f"boot-{kernel}-{purpose}"))
    transcript = Transcript(boot, jobs, echo)
    with emulator_command(kernel, root, append) as words, boot.log.open("w") as log:
        say(f"booting {kernel} ({purpose}) ...")
        start = time.monotonic()
        try:
            with closing(emulator.console(words, seconds)) as lines:
                for line in lines:
                    print(f"{time.monotonic() - start:6.1f} {line}", file=log, flush=True)
                    transcript.add(line)
                    watch(line)
                    if transcript.done:
                        return boot
            boot.troubles.append("the emulator stopped early")
        except TimeoutError:
            running = transcript.job.name if transcript.job else "the boot"
            boot.troubles.append(out_of_time(seconds, running))
    return boot
