# SPDX-License-Identifier: GPL-2.0
"""gdb steps through sequences and stops in them, while it changes their counters."""

import json
import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..build import checker, installed, kernel, programs
from ..build.kernel import Kernel
from ..guest import gdb
from ..guest.gdb import Gdb
from ..results import Report, Row
from ..steps import Failure

SOURCE = installed.SOURCES / "debugged.c"
WORD = 4
BOTH_HALVES = 0x100000001
# What gdb adds at each stop, in units of what the program adds.
MEDDLING = 1000


@dataclass
class Adder:
    """One add_<name>() of debugged.c, and the site that it goes through."""

    name: str
    function: str  # The one that has the site.
    unit: int
    start: int = 0
    end: int = 0
    meddled: int = 0
    stops_between_stores: int = 0

    @property
    def counter(self) -> str:
        return f"{self.name}_count"

    @property
    def line(self) -> int:
        return SOURCE.read_text().partition(f"(&{self.counter},")[0].count("\n") + 1


def adders_of(program: Path) -> list[Adder]:
    adders = [
        Adder("inline", "add_inline", 1),
        Adder("narrow", "ras_fetch_add_4", 1),
        Adder("wide", "ras_fetch_add_8", BOTH_HALVES),
        Adder("wide_new", "ras_add_fetch_8", BOTH_HALVES),
    ]
    found = json.loads(installed.output(checker.program(), "--json", program))["sequences"]
    # ras-check names a function by any of its aliases.
    symbols = re.findall(r"(\w+) [tT] (\w+)", installed.output("nm", program))
    entries = {name: int(address, 16) for address, name in symbols}
    for adder in adders:
        sites = [s for s in found if s["address"] - s["offset"] == entries[adder.function]]
        installed.require(len(sites) == 1, f"{adder.function} has {len(sites)} sites")
        adder.start, adder.end = sites[0]["address"], sites[0]["address"] + sites[0]["length"]
    return adders


@dataclass
class Trial:
    """Each of the ways through an adder's site. One that goes astray is a Failure."""

    gdb: Gdb
    adder: Adder
    row: Row
    restarts: bool

    def arrive(self, command: str, address: int) -> None:
        self.gdb.do(command)
        if (pc := self.gdb.pc()) != address:
            raise self.gdb.failure(
                f"{self.adder.name}: {command} stopped at {pc:#x} and not {address:#x}; "
                f"the site is from {self.adder.start:#x} to {self.adder.end:#x}"
            )
        self.row.passed += 1

    def run_to(self, address: int) -> None:
        self.gdb.do(f"tbreak *{address:#x}")
        self.arrive("continue", address)

    def enter(self) -> int:
        """Stops at the line that adds, and gives the count."""
        self.gdb.do(f"tbreak {SOURCE.name}:{self.adder.line}")
        self.gdb.match("continue", rf"Temporary breakpoint \d+, (add_{self.adder.name}) ")
        return self.gdb.number(self.adder.counter)

    def successor(self, address: int) -> int:
        """No conditional branch is taken, and on MIPS one goes with its delay slot."""
        instruction = self.gdb.instruction(address)
        if re.match(r"jr\tra", instruction):
            return self.gdb.number("$ra")
        # On ARM, libras jumps over one word of data.
        return address + WORD * (2 if re.match(r"blez\t|add\tpc, pc", instruction) else 1)

    def meddle(self, address: int, count: int) -> int:
        """Between the load and the store. Gives what the count then is."""
        adder = self.adder
        if self.restarts:
            self.expect_count(count, f"at {address:#x}, before the last store")
        if re.match(r"(sw|str)\t", self.gdb.instruction(address - WORD)):
            adder.stops_between_stores += 1
        self.gdb.do(f"set var {adder.counter} += {MEDDLING * adder.unit}")
        adder.meddled += MEDDLING
        return count + MEDDLING * adder.unit

    def expect_count(self, count: int, when: str) -> None:
        found = self.gdb.number(self.adder.counter)
        otherwise = f"{self.adder.counter} is {found:#x}, not {count:#x}, {when}"
        self.row.expect(found == count, otherwise)

    def expect_added(self, count: int, how: str) -> None:
        """Without restarts, the store must have wiped out what gdb added."""
        if self.restarts:
            self.expect_count(count + self.adder.unit, f"after {how}")
        else:
            is_wrong = self.gdb.number(self.adder.counter) != count + self.adder.unit
            self.row.expect(is_wrong, f"{self.adder.counter} lost nothing after {how}")

    def step_instructions(self) -> list[int]:
        """Gives each address that it stopped at after the load."""
        adder, count, inside = self.adder, self.enter(), []
        if adder.function != f"add_{adder.name}":
            self.run_to(self.gdb.number(f"&{adder.function}"))
        address = first = self.gdb.pc()
        installed.require(first < adder.start, f"{adder.name}: gdb began within the site")
        while first <= address < adder.end:
            if address > adder.start:
                inside.append(address)
                count = self.meddle(address, count)
            address = self.successor(address)
            self.arrive("stepi", address)
        self.expect_added(count, "stepi")
        return inside

    def break_at(self, address: int) -> None:
        count = self.enter()
        number = self.gdb.match(f"break *{address:#x}", r"Breakpoint (\d+) at")
        self.arrive("continue", address)
        count = self.meddle(address, count)
        # Or the restart would hit it again.
        self.gdb.do(f"delete {number}")
        self.gdb.match("finish", r"(Run till exit)")
        self.expect_added(count, f"a breakpoint at {address:#x}")

    def step_over_line(self) -> None:
        count, line = self.enter(), self.adder.line
        self.gdb.do("next")
        found = self.gdb.line()
        self.row.expect(found == line + 1, f"{self.adder.name}: next went from {line} to {found}")
        self.expect_count(count + self.adder.unit, "after next")


def session(adders: list[Adder], row: Row, restarts: bool, debugger: Gdb) -> None:
    for adder in adders:
        trial = Trial(debugger, adder, row, restarts)
        for address in trial.step_instructions():
            trial.break_at(address)
        trial.step_over_line()
    debugger.do("set var finished = 1")
    debugger.match("continue", r"(exited normally)")


def judge(adders: list[Adder], row: Row, restarts: bool, output: str) -> None:
    """By what the program printed at its end."""

    def numbers(pattern: str) -> list[int]:
        if not (found := re.search(pattern, output, re.MULTILINE)):
            raise Failure(f"the program printed nothing like {pattern!r}")
        return list(map(int, found.groups()))

    (rounds,) = numbers(r"^rounds (\d+)")
    for adder in adders:
        count, restarted, undone = numbers(rf"^{adder.name}: \D*(\d+)\D*(\d+)\D*(\d+)")
        exact = (rounds + adder.meddled) * adder.unit
        if not restarts:
            row.expect(count != exact, f"{adder.counter} is exact all the same")
            continue
        row.expect(count == exact, f"{adder.counter} ended as {count:#x}, not {exact:#x}")
        stops, between = adder.meddled // MEDDLING, adder.stops_between_stores
        row.expect(restarted >= stops, f"{adder.name}: {restarted} restarts for {stops} stops")
        if between:
            row.expect(undone >= between, f"{adder.name}: {undone} undos for {between} stops")
    row.expect(any(a.stops_between_stores for a in adders), "gdb never stopped between two stores")


def debug(built: Kernel, program: Path, row: Row, restarts: bool) -> None:
    adders = adders_of(program)
    purpose, append = ("gdb", "") if restarts else ("gdb-no-rewind", "ras_fixup.rewind=0")
    output = gdb.debug(built, program, partial(session, adders, row, restarts), purpose, append)
    judge(adders, row, restarts, "\n".join(output))


def run(report: Report, board: str) -> None:
    built = kernel.built(board)
    sources = [SOURCE, installed.SOURCES / "check.c"]
    # -O2 would mix the lines.
    program = programs.build(built.board, "debugged", sources, ["-Og", "-g"], "ras-inline")
    with report.row(built, "gdb") as row:
        debug(built, program, row, restarts=True)
    with report.row(built, "gdb with ras_fixup.rewind=0") as row:
        debug(built, program, row, restarts=False)
