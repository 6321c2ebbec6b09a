# SPDX-License-Identifier: GPL-2.0
"""Booting a kernel and running programs in it."""

import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from . import emulator, programs
from .kernel import Kernel
from .steps import Failure, log_path, say

DEFAULT_SECONDS = 600
# The time stamp tells the kernel's lines from a program's.
KERNEL_LINE = re.compile(r"\[ *\d+\.\d{6}\] (.*)")
GXEMUL_LINE = re.compile(r"\[ (warning|WARNING)\b.* \]$")
KERNEL_TROUBLE = re.compile(
    r"WARNING|BUG[: ]|Oops|Kernel panic|Kernel bug|Unable to handle|Internal error"
    r"|Unhandled kernel|cut here \]|INFO: .*(stall|blocked|lock)|panicked"
)


@dataclass
class Job:
    program: Path
    arguments: Sequence[str] = ()
    output: list[str] = field(default_factory=list)
    status: int | None = None  # Minus the signal that ended it; None if it never ended.

    @property
    def name(self) -> str:
        return self.program.name

    def ending(self) -> str:
        if self.status is None:
            return "did not finish"
        if self.status < 0:
            return f"was killed by signal {-self.status}"
        return f"exited with status {self.status}"


@dataclass
class Boot:
    log: Path
    kernel_lines: list[str] = field(default_factory=list)
    troubles: list[str] = field(default_factory=list)

    def require_clean(self) -> None:
        if self.troubles:
            raise Failure(f"{self.troubles[0]}; the log is {self.log}")


def make_initrd(kernel: Kernel, jobs: Sequence[Job], directory: Path) -> Path:
    # gen_init_cpio's list cannot hold a path with a space in it.
    entries = ["dir /dev 755 0 0", "nod /dev/console 600 0 0 c 5 1", "dir /bin 755 0 0"]
    entries += ["file /init init 755 0 0", "file /jobs jobs 644 0 0"]
    shutil.copy(programs.init(kernel.board.name), directory / "init")
    names = {job.program: "" for job in jobs}
    for number, program in enumerate(names):
        names[program] = f"/bin/{number}-" + re.sub(r"[^\w.-]", "_", program.name)
        shutil.copyfile(program, directory / str(number))
        entries.append(f"file {names[program]} {number} 755 0 0")
    lines = ["\t".join([str(i), names[j.program], *j.arguments]) for i, j in enumerate(jobs)]
    (directory / "jobs").write_text("".join(f"{line}\n" for line in lines))
    (directory / "list").write_text("".join(f"{entry}\n" for entry in entries))
    with (directory / "initrd").open("wb") as initrd:
        packer = kernel.build_dir / "usr/gen_init_cpio"
        subprocess.run([packer, "list"], cwd=directory, stdout=initrd, check=True)
    return directory / "initrd"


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
        if message := KERNEL_LINE.search(line):
            self.unfinished += line[: message.start()]
            self.boot.kernel_lines.append(message[1])
            if KERNEL_TROUBLE.search(message[1]):
                self.boot.troubles.append(f"the kernel logged: {message[1]}")
            if "Initramfs unpacking failed" in message[1]:
                self.boot.troubles.append("the programs do not fit in the guest's memory")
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


def run(
    kernel: Kernel,
    jobs: Sequence[Job],
    purpose: str,
    append: str = "",
    seconds: float = DEFAULT_SECONDS,
    echo: bool = False,
) -> Boot:
    """Fills in each job's output and status."""
    boot = Boot(log_path(f"boot-{kernel}-{purpose}"))
    transcript = Transcript(boot, jobs, echo)
    with tempfile.TemporaryDirectory(prefix="ras-boot-") as directory, boot.log.open("w") as log:
        initrd = make_initrd(kernel, jobs, Path(directory))
        words = emulator.command(kernel, initrd, f"loglevel=5 {append}")
        say(f"booting {kernel} ({purpose}) ...")
        start = time.monotonic()
        try:
            with closing(emulator.console(words, seconds)) as lines:
                for line in lines:
                    print(f"{time.monotonic() - start:6.1f} {line}", file=log, flush=True)
                    transcript.add(line)
                    if transcript.done:
                        return boot
            boot.troubles.append("the emulator stopped early")
        except TimeoutError:
            boot.troubles.append(f"the guest hung: it was stopped after {seconds:.0f} s")
    return boot
