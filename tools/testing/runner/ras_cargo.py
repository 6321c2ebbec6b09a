# SPDX-License-Identifier: GPL-2.0
"""What scripts/ras-cargo does inside the toolchain. Cargo calls it back to run a program."""

import os
import re
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import chdir, contextmanager
from pathlib import Path

from . import guest
from .build import installed, kernel, rust
from .paths import REPO
from .steps import Failure

USAGE = "usage: scripts/ras-cargo BOARD CARGO-ARGUMENT..., as in scripts/ras-cargo mips32 build"
BOOT = "--boot"
# What a Rust program or test may look for.
PASSED_ON = ("RUST_BACKTRACE", "RUST_LOG", "RUST_TEST_", "CARGO_PKG_")
# Tests always unwind. If the project says otherwise, Cargo builds std twice and mixes the two.
FOR_TESTS = {"CARGO_PROFILE_DEV_PANIC": "unwind", "CARGO_PROFILE_RELEASE_PANIC": "unwind"}
# The user's settings for their project, which must not reach the builds of our own tools.
FOR_THE_PROJECT = re.compile(r"(__)?CARGO(?!_HOME)|RUST(?!_LIB_SRC)|LD_LIBRARY_PATH")


@contextmanager
def outside_the_project() -> Iterator[None]:
    saved = {name: os.environ.pop(name) for name in [*os.environ] if FOR_THE_PROJECT.match(name)}
    with chdir(REPO):
        yield
    os.environ.update(saved)


def cargo(name: str, arguments: Sequence[str]) -> int:
    target = rust.target(name)
    rust.std_source()
    with outside_the_project():
        libras = target.libras()
    specification = target.specification(libras)
    runner = f"CARGO_TARGET_{specification.stem.replace('-', '_').upper()}_RUNNER"
    environment = {
        **os.environ,
        **target.environment(str(specification)),
        runner: f"python3 -BP -m runner.ras_cargo {BOOT} {name}",
    }
    if next((word for word in arguments if word[:1] not in "-+"), "") in ("test", "t", "bench"):
        environment |= FOR_TESTS
    program = os.environ.get("CARGO", "cargo")
    try:
        os.execvpe(program, [program, *arguments], environment)
    except OSError as error:
        raise Failure(f"cannot run CARGO={program}: {error.strerror}") from None


def boot(name: str, program: Path, arguments: Sequence[str]) -> int:
    """The settings of make run come from the environment."""
    board, setting = rust.target(name).board, os.environ.get
    files = Path(os.environ["FILES"]).absolute() if setting("FILES") else None
    environment = {key: value for key, value in os.environ.items() if key.startswith(PASSED_ON)}
    with outside_the_project():
        built = kernel.built(board.name, setting("VARIANT") or "default")
    with tempfile.TemporaryDirectory(prefix="ras-cargo-") as directory:
        # Debugging information would fill the guest's memory.
        stripped = Path(directory, program.name)
        installed.output(f"{board.cross_compile}strip", "--strip-debug", program, "-o", stripped)
        job = guest.Job(stripped, arguments, environment=environment)
        append = setting("APPEND", "")
        guest.run(built, [job], "cargo", append, echo=True, files=files).require_clean()
    if job.status is None or job.status < 0:
        raise Failure(f"{job.name} {job.ending()}")
    return job.status


def main() -> int:
    try:
        match sys.argv[1:]:
            case [option, name, program, *arguments] if option == BOOT:
                return boot(name, Path(program), arguments)
            case [name, *arguments] if arguments:
                return cargo(name, arguments)
        raise Failure(f"{USAGE}\nThe boards are {', '.join(rust.NAMES)}.")
    except Failure as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


sys.exit(main())
