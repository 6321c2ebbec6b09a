# SPDX-License-Identifier: GPL-2.0
"""The command line of scripts/ras-series."""

import argparse
import shutil
import sys
from pathlib import Path

from . import export, user_tree, work_tree
from .files import Refusal

COMMANDS = {
    "apply": (user_tree.apply, ["tree"]),
    "unapply": (user_tree.unapply, ["tree"]),
    "sync": (work_tree.sync, ["stock", "work"]),
    "refresh": (work_tree.refresh, ["stock", "work", "patch"]),
    "export": (export.for_mail, ["stock", "output", "arch"]),
    "patches": (export.for_build_system, ["stock", "output", "arch"]),
}


def directory(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("name a directory, as in KERNEL=~/linux")
    try:
        return Path(text).expanduser().resolve()
    except RuntimeError as error:
        raise argparse.ArgumentTypeError(f"{text}: {error}") from None


def main() -> int:
    parser = argparse.ArgumentParser(prog="ras-series")
    commands = parser.add_subparsers(required=True, metavar="|".join(COMMANDS))
    for name, (function, parameters) in COMMANDS.items():
        command = commands.add_parser(name)
        command.set_defaults(function=function, parameters=parameters)
        for parameter in parameters:
            if parameter == "arch":
                command.add_argument("--arch", default="")
            else:
                command.add_argument(parameter, type=str if parameter == "patch" else directory)
    arguments = parser.parse_args()
    try:
        if not shutil.which("git"):
            raise Refusal("git is missing: apt-get install git")
        report = arguments.function(*(getattr(arguments, p) for p in arguments.parameters))
    except (Refusal, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("interrupted: nothing is half done, and you can run it again", file=sys.stderr)
        return 130
    if report:
        print(report)
    return 0
