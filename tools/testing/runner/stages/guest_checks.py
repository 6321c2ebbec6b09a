# SPDX-License-Identifier: GPL-2.0
"""The guest itself: files, scripts, libraries, sockets, the time limit and make shell."""

import hashlib
import os
import pty
import select
import subprocess
import tempfile
import termios
import time
from pathlib import Path

from .. import guest
from ..build import kernel, programs
from ..build.kernel import Kernel
from ..guest import Job, emulator, rootfs
from ..paths import REPO, TESTING
from ..results import Report, Row
from ..steps import Failure, step

SECONDS = 300
# For init, busybox and the small files.
SPARE_MIB = 4
# A console may print a little later.
DRILL = "echo '<2>WARNING: a drill' >/dev/kmsg; sleep 1"
# Each is a line of shell, and what it must print.
SCRIPT = {
    "pwd": "/a dir",
    'echo "$GREETING"': "two  words",
    'printf "<%s>" "$@" | tr "\\t\\n" TN; echo': "<a b><><cTdNe>",
    "cat relative /absolute | xargs": "text text",
    "readlink /absolute": "/a dir/a file",
    'stat -c %a "a file" . | xargs': "640 750",
    "cat /tmp/kept": "kept",
    "mknod /zero c 1 5 && head -c 3 /zero | wc -c": "3",
    "mkdir /mnt && mount -t tmpfs none /mnt && grep -c ' /mnt ' /proc/mounts": "1",
    "ps | awk '$1 == 1 { print $NF }'": rootfs.INIT,
    "dmesg | grep 'Linux version' | cut -c 1": "[",
}


def write(path: Path, text: str, mode: int = 0o644) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(mode)
    return path


def script(path: Path, *lines: str) -> Path:
    return write(path, "\n".join(["#!/bin/sh", *lines, ""]), 0o755)


def expect_output(row: Row, job: Job, wanted: list[str], status: int = 0) -> None:
    row.expect(job.status == status, f"{job.name} {job.ending()}")
    row.expect(job.output == wanted, f"{job.name} printed {job.output}, not {wanted}")


def files_and_scripts(row: Row, built: Kernel, top: Path) -> None:
    files = top / "my root"
    write(files / "a dir/a file", "text\n", 0o640).parent.chmod(0o750)
    write(files / "tmp/kept", "kept\n")
    (files / "a dir/relative").symlink_to("a file")
    (files / "absolute").symlink_to("/a dir/a file")
    # As much as is said to fit must arrive whole.
    last = os.urandom(4096)
    with (files / "large").open("wb") as large:
        large.seek((rootfs.room_mib(built.board) - SPARE_MIB) * rootfs.MIB)
        large.write(last)
    jobs = [
        Job(
            script(top / "a script", *SCRIPT, "exit 3"),
            ["a b", "", "c\td\ne"],
            environment={"GREETING": "two  words"},
            directory="/a dir",
        ),
        Job(script(files / "opt/inside", 'echo "$0 $PWD $GREETING."')),
        Job(script(top / "large", "tail -c 4096 /large | md5sum")),
        Job(script(top / "logger", "dmesg | head -n 1", DRILL)),
    ]
    boot = guest.run(built, jobs, "files", seconds=SECONDS, files=files)
    expect_output(row, jobs[0], list(SCRIPT.values()), status=3)
    expect_output(row, jobs[1], ["/opt/inside / ."])
    expect_output(row, jobs[2], [f"{hashlib.md5(last).hexdigest()}  -"])
    row.expect(len(jobs[3].output) == 1, "dmesg's output was taken for the kernel's own")
    drill = ["the kernel logged: WARNING: a drill"]
    row.expect(boot.troubles == drill, f"the boot's troubles were {boot.troubles}, not {drill}")


def shared_libraries(row: Row, built: Kernel, top: Path) -> None:
    files, outside, program = top / "merged", top / "libraries", top / "dynamic"
    for directory in files / "usr/lib", files / "opt", outside:
        directory.mkdir(parents=True)
    (files / "lib").symlink_to("usr/lib")
    compiler = [programs.compiler(built.board.cc), "-O2", str(TESTING / "guest/dynamic.c")]
    library = [*compiler, "-shared", "-fPIC", "-lm", "-Wl,-soname,libown.so"]
    needs = [f"-L{outside}", "-lown", "-latomic", "-Wl,--no-as-needed", "-lstdc++"]
    step(
        "building a dynamic program",
        f"program-{built.board.name}-dynamic",
        [*library, "-DVALUE=1", "-o", outside / "libown.so"],
        [*library, "-DVALUE=2", "-o", files / "opt/libown.so"],
        [*compiler, "-fopenmp", "-o", program, *needs],
    )
    jobs = [Job(program), Job(program, environment={"LD_LIBRARY_PATH": "/opt"})]
    boot = guest.run(built, jobs, "dynamic", seconds=SECONDS, files=files, library_dirs=[outside])
    boot.require_clean()
    for value, job in enumerate(jobs, 1):
        expect_output(row, job, [f"value {value}, 3 threads"])


def sockets(row: Row, built: Kernel) -> None:
    job = Job(programs.build(built.board, "sockets", [TESTING / "guest/sockets.c"], ["-s"]))
    guest.run(built, [job], "sockets", seconds=SECONDS).require_clean()
    expect_output(row, job, ["by a Unix socket", "by loopback"])


def time_runs_out(row: Row, built: Kernel, top: Path) -> None:
    spin = script(top / "spin", "while :; do :; done")
    done = subprocess.run(
        make(built, "run", f"PROG={spin}", "TIMEOUT=2"), capture_output=True, text=True, check=False
    )
    said = "time ran out after 2 s" in done.stderr and "TIMEOUT=" in done.stderr
    row.expect(done.returncode and said, f"make run said {done.stderr[-300:]!r}")


def make(built: Kernel, *arguments: str) -> list[str]:
    settings = [f"BOARD={built.board.name}", f"LINUX={built.version}", "VARIANT=default", "ONLY="]
    return ["make", "-s", "-C", str(REPO), *settings, *arguments]


def await_text(terminal: int, text: str) -> None:
    seen, deadline = b"", time.monotonic() + SECONDS
    while text.encode() not in seen:
        ready = select.select([terminal], [], [], max(0, deadline - time.monotonic()))[0]
        if not ready or not (byte := emulator.read(terminal, 1)):
            raise Failure(f"make shell never printed {text!r}; it ended with {seen[-300:]!r}")
        seen += byte


def prompt(row: Row, built: Kernel, way_out: bytes) -> None:
    terminal, slave = pty.openpty()
    before = termios.tcgetattr(terminal)
    command = ["setsid", "--ctty", *make(built, "shell")]
    process = subprocess.Popen(command, stdin=slave, stdout=slave, stderr=slave)
    os.close(slave)
    ready = f"{built.board.name}:/# "
    try:
        await_text(terminal, ready)
        os.write(terminal, b"sh -c 'echo $((6 * 7)); exec cat'\r")
        await_text(terminal, "42\r")
        os.write(terminal, b"\x03")
        await_text(terminal, ready)
        os.write(terminal, way_out)
        row.expect(process.wait(SECONDS) == 0, f"make shell failed after {way_out!r}")
        row.expect(termios.tcgetattr(terminal) == before, "the terminal was not restored")
    except subprocess.TimeoutExpired:
        raise Failure(f"make shell went on after {way_out!r}") from None
    finally:
        os.close(terminal)  # That hangs up on whatever is left.
        process.wait()


def run(report: Report, board: str) -> None:
    built = kernel.built(board)
    with tempfile.TemporaryDirectory(prefix="ras-guest-") as directory:
        with report.row(built, "guest: files, scripts") as row:
            files_and_scripts(row, built, Path(directory))
        if not built.board.mips1:  # Its C library is static only.
            with report.row(built, "guest: shared libraries") as row:
                shared_libraries(row, built, Path(directory))
        with report.row(built, "guest: sockets") as row:
            sockets(row, built)
        with report.row(built, "guest: TIMEOUT") as row:
            time_runs_out(row, built, Path(directory))
    with report.row(built, "guest: make shell") as row:
        for way_out in b"exit\r", b"\x1d":
            prompt(row, built, way_out)
