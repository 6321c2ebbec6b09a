# SPDX-License-Identifier: GPL-2.0
"""ras-check's verdict on generated sequences, against the sweep's in a booted kernel."""

import json
import random
import subprocess
from typing import NamedTuple

from .. import guest
from ..build import checker, programs
from ..build.kernel import Kernel
from ..paths import LIBRAS, SELFTESTS, TESTING
from ..results import Report

SEED = 1
SEQUENCES = 40
GRANULE = 64


class Dialect(NamedTuple):
    """The sequence is uint32_t f(uint32_t *word, uint32_t operand)."""

    preamble: str
    load: str
    updates: list[str]
    store: str
    change_input: str
    ret: str
    has_delay_slot: bool


DIALECTS = {
    "sh": Dialect(
        "", "mov.l @r4, r0", ["add r5, r0", "sub r5, r0", "add #7, r0"],
        "mov.l r0, @r4", "add #1, r5", "rts", True,
    ),
    "arm": Dialect(
        ".arm", "ldr r2, [r0]", ["add r2, r2, r1", "sub r2, r2, r1", "add r2, r2, #7"],
        "str r2, [r0]", "add r1, r1, #1", "mov r0, r2; bx lr", False,
    ),
    "mips": Dialect(
        ".set noreorder", "lw $2, 0($4); nop",
        ["addu $2, $2, $5", "subu $2, $2, $5", "addiu $2, $2, 7"],
        "sw $2, 0($4)", "addiu $5, $5, 1", "jr $31", True,
    ),
}  # fmt: skip


class PairDialect(NamedTuple):
    """The two-store site is uint32_t f(uint64_t *object, uint32_t unused, uint32_t operand)."""

    update: str
    first_store: str
    second_store: str
    change_old_word: str
    ret: str


PAIR_DIALECTS = {
    "sh": PairDialect(
        "mov.l @r4, r0; mov.l @(4, r4), r1; mov r0, r2; add r6, r2; add r6, r1",
        "mov.l r2, @r4", "mov.l r1, @(4, r4)", "add #1, r0", "rts",
    ),
    "arm": PairDialect(
        "ldm r0, {r1, ip}; add r3, r1, r2; add ip, ip, r2",
        "str r3, [r0]", "str ip, [r0, #4]", "add r1, r1, #1", "mov r0, r1; bx lr",
    ),
    "mips": PairDialect(
        "lw $2, 0($4); lw $3, 4($4); addu $8, $2, $6; addu $3, $3, $6",
        "sw $8, 0($4)", "sw $3, 4($4)", "addiu $2, $2, 1", "jr $31",
    ),
}  # fmt: skip


def generate(dialect: Dialect, chance: random.Random, name: str) -> list[str]:
    """Each is right, or has one thing wrong with it that changes its result."""
    flaw = chance.choice(["", "", "", "changes input", "stores twice", "runs on"])
    update = chance.choice(dialect.updates[:2])
    body = ["nop"] * chance.randrange(3) + [dialect.load]
    body += [update] + [
        chance.choice([update, dialect.updates[2]]) for _ in range(chance.randrange(3))
    ]
    if flaw == "changes input":
        body.insert(chance.randrange(len(body) + 1), dialect.change_input)
    if flaw == "stores twice":
        body += [dialect.store, dialect.updates[2]]

    granule = GRANULE if dialect.has_delay_slot and chance.randrange(2) else 0
    if not granule:
        inside = [*body, dialect.store] + ["nop"] * (flaw == "runs on")
        outside = [dialect.ret, "nop"]
    elif flaw == "runs on":
        inside, outside = [*body, dialect.store, dialect.ret, "nop"], []
    else:
        inside, outside = [*body, dialect.ret, dialect.store], []
    return [
        f"RAS_RANGE_BEGIN {name}_range, {granule}",
        f"RAS_SEQUENCE {name}",
        *inside,
        f"RAS_SEQUENCE_END {name}",
        f"RAS_RANGE_END {name}_range",
        *outside,
    ]


def pairs(arch: str) -> dict[str, list[str]]:
    """Two-store sites by name: each right ending, and each way to spoil the undo."""
    update, first, second, change_old_word, ret = PAIR_DIALECTS[arch]
    after = [ret, "nop"]
    shapes = [
        ([update, first, second], after),
        ([update, change_old_word, first, second], after),
        ([update, second, first], after),
        ([update, first, second, "nop"], after),
    ]
    if DIALECTS[arch].has_delay_slot:
        shapes += [([update, first, ret], [second]), ([update, second, ret], [first])]
    sites = {}
    for number, (inside, outside) in enumerate(shapes):
        name = f"site_{number}"
        sites[name] = [f".type {name}, STT_FUNC", f"{name}:", f"RAS_SITE_BEGIN {name}, 1"]
        sites[name] += [*inside, f"RAS_SITE_END {name}", *outside, f"RAS_SEQUENCE_END {name}"]
    return sites


def run(report: Report, kernel: Kernel) -> None:
    board, chance = kernel.board, random.Random(SEED)
    names = [f"sequence_{number}" for number in range(SEQUENCES)]
    lines = ['#include "ras-asm.h"', ".text", DIALECTS[board.arch].preamble]
    lines += [line for name in names for line in generate(DIALECTS[board.arch], chance, name)]
    sites = pairs(board.arch)
    lines += [line for site in sites.values() for line in site]
    names += sites
    lines += ['.section .note.GNU-stack, "", %progbits', ""]
    assembly = programs.directory(board, "generated") / "sequences.S"
    assembly.write_text("\n\t".join(lines))

    with report.row(kernel, "ras-check agrees with the sweep") as row:
        sources = [TESTING / "checker/verdicts.c", assembly]
        sources += [SELFTESTS / name for name in ("sweep.c", "harness.c", f"{board.arch}/decode.c")]
        includes = [SELFTESTS, SELFTESTS.parent, LIBRAS / "include", LIBRAS / "arch" / board.arch]
        includes.append(kernel.source / "tools/testing/selftests")
        flags = ["-D_GNU_SOURCE", *(f"-I{path}" for path in includes)]
        job = guest.Job(programs.build(board, "verdicts", sources, flags))
        guest.run(kernel, [job], "agreement").require_clean()
        swept = dict(line.split()[1:] for line in job.output if line.startswith("verdict "))

        command = [str(checker.program()), "--json", str(job.program)]
        found = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
        checked = {s["symbol"]: "bad" if s["findings"] else "good" for s in found["sequences"]}
        for name in names:
            verdicts = swept.get(name), checked.get(name)
            agree = verdicts[0] and verdicts[0] == verdicts[1]
            row.expect(agree, f"{name} in {assembly}: sweep, ras-check = {verdicts}")
        bad = list(swept.values()).count("bad")
        for sample in names[:SEQUENCES], sites:
            kinds = {swept.get(name) for name in sample}
            row.expect(kinds == {"good", "bad"}, "a sample has only one kind")
        row.note = f"{len(names) - bad} good, {bad} bad"
