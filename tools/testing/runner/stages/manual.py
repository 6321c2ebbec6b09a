# SPDX-License-Identifier: GPL-2.0
"""Running the commands that a page prints, and comparing what they say with the page."""

import re
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from ..build import installed, kernel
from ..paths import REPO
from ..results import Report
from ..steps import lock

# What the make that started us has exported, and a reader would not have set.
SETTINGS = [
    "BOARD",
    "VARIANT",
    "ONLY",
    "PROG",
    "ARGS",
    "FILES",
    "LIBC",
    "APPEND",
    "KERNEL",
    "PREFIX",
]
NUMBER = r"\b(?:0x)?[0-9a-f]*\d[0-9a-f]*\b"
MARK = "@@status"


class Example(NamedTuple):
    command: str
    output: list[str]


def examples(page: str) -> list[Example]:
    """A command is indented and starts with a dollar sign. Its output follows it."""
    pattern = r"^ +\$ ((?:.*\\\n)*.*)\n((?: +[^$\s].*\n)*)"
    found = re.findall(pattern, page, re.MULTILINE)
    return [
        Example(command, [line.strip() for line in text.splitlines()]) for command, text in found
    ]


def is_printed(line: str, output: str) -> bool:
    """Counts and addresses differ from run to run, and so does the space between columns."""

    def loosely(text: str) -> str:
        return " ".join(re.sub(NUMBER, "N", text).split())

    return loosely(line) in map(loosely, output.splitlines())


def transcript(commands: list[str], home: str) -> list[tuple[str, str]]:
    """The output and the status of each, all in one shell."""
    script = "".join(f'{{ {command}\n}} </dev/null; echo "{MARK} $?"\n' for command in commands)
    unset = [f"--unset={name}" for name in SETTINGS]
    text = installed.attempt("env", *unset, f"HOME={home}", "bash", cwd=REPO, text=script).stdout
    return re.findall(rf"(.*?){MARK} (\d+)\n", text, re.DOTALL)


def run(report: Report, page: str) -> None:
    with (
        lock("manual"),
        report.row("manual", page) as row,
        tempfile.TemporaryDirectory(prefix="ras-home-") as home,
    ):
        wanted = examples((REPO / page).read_text())
        installed.require(wanted, "it has no commands")
        if any("~/linux" in example.command for example in wanted):
            shutil.copytree(kernel.stock_tree(), Path(home, "linux"), symlinks=True)
        done = transcript([example.command for example in wanted], home)
        row.expect(len(done) == len(wanted), "the shell ended early")
        for example, (output, status) in zip(wanted, done, strict=False):
            row.expect(status == "0", f"{example.command} failed: {output[-500:]}")
            for line in example.output:
                row.expect(is_printed(line, output), f"{line!r} is not in {output[-500:]!r}")
