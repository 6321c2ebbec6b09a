# SPDX-License-Identifier: GPL-2.0
"""Running build commands quietly, with progress, logs and locks."""

import fcntl
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .paths import CACHE, LOGS

Command = Sequence[str | Path]
CPUS = len(os.sched_getaffinity(0))
JOBS = f"-j{CPUS}"
PROGRESS_SECONDS = 30
LOGS_KEPT = 10


class Failure(Exception):
    """Something that the user is told about without a traceback."""


def say(message: str) -> None:
    print(f"  {message}", file=sys.stderr, flush=True)


def log_path(name: str) -> Path:
    """A new numbered file, to which NAME.log then points. scripts/common.sh does the same."""
    LOGS.mkdir(parents=True, exist_ok=True)
    with lock("logs"):
        matches = (re.fullmatch(rf"{re.escape(name)}\.(\d+)\.log", n) for n in os.listdir(LOGS))
        numbers = [int(match[1]) for match in matches if match]
        number = max(numbers, default=0) + 1
        for old in numbers:
            if old <= number - LOGS_KEPT:
                (LOGS / f"{name}.{old}.log").unlink()
        log, latest = LOGS / f"{name}.{number}.log", LOGS / f"{name}.log"
        log.touch()
        latest.unlink(missing_ok=True)
        latest.symlink_to(log.name)
    return log


def step(title: str, log_name: str, *commands: Command, cwd: Path | None = None) -> str:
    """Runs the commands in turn and returns their output."""
    log = log_path(log_name)
    start = time.monotonic()
    say(f"{title} ...")
    with log.open("w") as output:
        for command in commands:
            process = subprocess.Popen(
                command, cwd=cwd, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )
            while process.returncode is None:
                try:
                    process.wait(PROGRESS_SECONDS)
                except subprocess.TimeoutExpired:
                    say(f"{title}: {time.monotonic() - start:.0f} s so far")
            if process.returncode:
                lines = log.read_text(errors="replace").splitlines()
                errors = [line for line in lines if "error" in line.lower()]
                cause = "\n".join(errors[:15] or lines[-15:])
                raise Failure(f"{title} failed:\n{cause}\nthe log is {log}")
    return log.read_text(errors="replace")


def output_of(*command: str | Path) -> str:
    """For our own scripts, which report progress and errors themselves."""
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode:
        raise Failure(f"{Path(command[0]).name} failed")
    return done.stdout.strip()


@contextmanager
def lock(name: str) -> Iterator[None]:
    """Waits for any other run that is making the same thing."""
    (CACHE / "locks").mkdir(parents=True, exist_ok=True)
    with (CACHE / "locks" / name).open("w") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield
