# SPDX-License-Identifier: GPL-2.0
"""The tables of a run, and the targets that it met and missed."""

from collections.abc import Sequence

from ..results import print_table
from ..steps import say

Rows = list[Sequence[str]]


class Sheet:
    def __init__(self) -> None:
        self.tables: dict[str, Rows] = {}
        self.met = 0
        self.missed: list[str] = []
        self.failures: list[str] = []

    def table(self, title: str, *heading: str) -> Rows:
        """Boards that give the same title share a table."""
        return self.tables.setdefault(title, [heading])

    def target(self, met: bool, what: str, figure: str, limit: str) -> str:
        """Returns the figure, marked if it missed."""
        if met:
            self.met += 1
            return figure
        self.missed.append(f"{what}: {figure}; the target is {limit}")
        return f"{figure}!"

    def fail(self, reason: str) -> None:
        say(f"FAILED {reason}")
        self.failures.append(reason)

    def finish(self) -> int:
        """Prints everything and returns the exit status."""
        for title, rows in self.tables.items():
            print(f"\n\n{title}", end="")
            print_table(rows)
        print("", *(f"MISSED {what}" for what in self.missed), sep="\n")
        for reason in self.failures:
            print(f"FAILED {reason}")
        print(f"{self.met} targets met, {len(self.missed)} missed, {len(self.failures)} failures")
        return 1 if self.missed or self.failures else 0
