# SPDX-License-Identifier: GPL-2.0
"""KTAP results, and the table at the end of a run."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from .steps import Failure, say

RESULT = re.compile(r"\s*(ok|not ok) \d+ (?:- )?(\S+)(?:.*? # SKIP ?(.*))?")


class Result(NamedTuple):
    name: str
    passed: bool
    skip_reason: str | None = None


def parse(lines: Iterable[str]) -> list[Result]:
    matches = (RESULT.match(line) for line in lines)
    return [Result(m[2], m[1] == "ok", m[3]) for m in matches if m]


def print_table(rows: Sequence[Sequence[object]]) -> None:
    """The first row is the heading."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    print()
    for row in cells:
        print("  ".join(c.ljust(w) for c, w in zip(row, widths, strict=True)).rstrip())


@dataclass
class Row:
    where: str
    what: str
    passed: int = 0
    skipped: int = 0
    note: str = ""
    failures: list[str] = field(default_factory=list)

    def expect(self, condition: object, otherwise: str) -> None:
        if condition:
            self.passed += 1
        else:
            self.failures.append(otherwise)
            say(f"FAILED {self.where} {self.what}: {otherwise}")


@dataclass
class Report:
    rows: list[Row] = field(default_factory=list)

    @contextmanager
    def row(self, where: object, what: str) -> Iterator[Row]:
        """A Failure ends this row alone."""
        self.rows.append(row := Row(str(where), what))
        try:
            yield row
        except Failure as failure:
            row.expect(False, str(failure))

    def finish(self) -> int:
        """Prints the table and returns the exit status."""
        heading = ("where", "what", "passed", "failed", "skipped", "")
        body = [(r.where, r.what, r.passed, len(r.failures), r.skipped, r.note) for r in self.rows]
        print_table([heading, *body])
        failures = [f"{r.where} {r.what}: {why}" for r in self.rows for why in r.failures]
        print("", *(f"FAILED {failure}" for failure in failures), sep="\n")
        passed, skipped = sum(r.passed for r in self.rows), sum(r.skipped for r in self.rows)
        print(f"{passed} passed, {len(failures)} failed, {skipped} skipped")
        return 1 if failures or not passed else 0
