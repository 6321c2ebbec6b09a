# SPDX-License-Identifier: GPL-2.0
"""What the assembler makes of ll, sc, sync and rdhwr under the flags of ras-inline."""

import itertools
import re
import shutil
from dataclasses import replace
from pathlib import Path

from .. import boards
from ..build import checker, installed
from ..build.installed import Compiler, attempt, output, require
from ..paths import LIBRAS

# Assembly for MIPS II, and whether it can be converted.
DELAY_SLOTS = {
    "bnez $2, 1f; sc $3, ($4); 1: nop": True,
    "addiu $3, 1; bnez $2, 1f; sc $3, ($4); 1: nop": True,
    ".set noreorder; bnez $2, 1f; nop; sc $3, ($4); 1: nop": True,
    'bnez $2, 1f; 1: .section .text.other, "ax"; .set noreorder; sc $3, ($4)': True,
    ".set noreorder; bnez $2, 1f; sync; 1: nop": True,
    ".set noreorder; bnez $2, 1f; sc $3, ($4); 1: nop": False,
    ".set noreorder; 1: beqzl $2, 1b; ll $2, ($4)": False,
    ".set noreorder; jr $31; .set mips32r2; rdhwr $3, $29": False,
}
PAIR = "ll $8, ($4); addiu $8, 1; sc $8, ($4)"
RDHWR = ".set push; .set mips32r2; rdhwr $3, $29; .set pop"
TRAPS = {"ll", "sc", "sync", "rdhwr"}
# The macros would break these, so nothing in them may be converted.
LEFT_ALONE = [
    f"{PAIR}; beqz $8, .-12; nop",
    f"{PAIR}; beq $8, $0, (. - 3 * 4); nop",
    "bnez $2, .+12; nop; sync; nop",
    f"b 12+.; nop; {RDHWR}; nop",
    f"1: nop; {PAIR}; beqz $8, 1b+8; nop",
    f"b 1f-4; nop; {PAIR}; 1: nop",
    f"{PAIR}; bal .+8; nop; bnez $2, .+80",
    f".macro again by; beqz $8, .-\\by; .endm; {PAIR}; again 12; nop",
    f".macro sync; .word 0xf; .endm; sync; {PAIR}",
    ".macro sc from, to; .word 0xe0880000; .endm; ll $8, ($4); sc $8, ($4)",
    f".macro beqz what, to; beq \\what, $0, \\to; .endm; 1: {PAIR}; beqz $8, 1b; nop",
    ".set noat; ll $8, 0x12340($4); sc $8, ($4)",
]
# These only look like them.
CONVERTED = [
    f"{PAIR}; bal .+8; nop; {PAIR}",
    f"{PAIR}; b .; nop; {PAIR}",
    f"1: {PAIR}; beq $8, -1, 1b; nop # again: b .-4",
    f'{PAIR}; .data; .ascii "usage: b x-y"',
    f".set noat; {PAIR}; ll $1, 8($4); sync; {RDHWR}",
]
R5900 = "-march=r5900 -mfp32 -msingle-float"


def assemble(compiler: Compiler, text: str, *options: str) -> tuple[Path, str]:
    """Gives the object, and any error."""
    result = compiler.directory / "assembled.o"
    command = [compiler.cc, *compiler.cflags, "-xassembler", *options, "-c", "-", "-o", str(result)]
    done = attempt(*command, text=f".set mips2; {text}\n")
    return result, done.stdout * bool(done.returncode)


def instructions(compiler: Compiler, binary: Path) -> list[str]:
    listing = compiler.tool("objdump", "-dz", "-mmips:isa32r2", "--no-show-raw-insn", binary)
    return [" ".join(line.split()) for line in re.findall(r"^ *\w+:\t(.*)", listing, re.MULTILINE)]


def code_of(compiler: Compiler, text: str, *options: str) -> list[str]:
    result, error = assemble(compiler, text, *options)
    require(not error, f"{text}: {error}")
    return instructions(compiler, result)


def traps_in(code: list[str]) -> set[str]:
    return TRAPS & {instruction.split()[0] for instruction in code}


def with_released_flags(compiler: Compiler, directory: Path) -> Compiler:
    flags = [f"-Wa,{directory}/traps.inc", f"-specs={directory}/pipe.specs"]
    others = [flag for flag in compiler.cflags if not flag.startswith("-B")]
    return replace(compiler, cflags=[*others, *flags])


def own_directory(compiler: Compiler) -> Path:
    return Path(next(flag for flag in compiler.cflags if flag.startswith("-B"))[2:])


def delay_slots(compiler: Compiler) -> None:
    languages = ["-xassembler", "-xassembler-with-cpp"]
    for (text, works), language in itertools.product(DELAY_SLOTS.items(), languages):
        result, error = assemble(compiler, text, language, "-pipe")
        require(works == (not error), f"{text}: {error or 'it was accepted'}")
        require(works or "delay slot" in error, f"{text}: {error}")
        if works:
            require("bnez" in compiler.tool("objdump", "-d", result), "the input is lost")
            output(checker.program(), "--mips1", "--deny-traps", result)


def awkward_sources(compiler: Compiler) -> None:
    for text in LEFT_ALONE:
        ours, theirs = (
            code_of(each, f".set noreorder; {text}")
            for each in (compiler, replace(compiler, cflags=[]))
        )
        require(ours == theirs and traps_in(ours), f"{text}: it becomes {ours}")
    for text in CONVERTED:
        code = code_of(compiler, f".set noreorder; {text}")
        require(not traps_in(code), f"{text}: it is not converted")
    _, error = assemble(compiler, ".macro twice; .endm; .macro twice; .endm")
    require("already defined" in error, f"a macro that is defined twice: {error}")


def sync_stays_on_r5900(compiler: Compiler) -> None:
    # The compiler for MIPS I takes no other -march.
    board = boards.board("mips32")
    general = replace(compiler, board=board, cc=board.cc)
    r5900 = installed.rebuilt(general, "r5900", cflags=R5900).inline_compiler()
    for each in (r5900, with_released_flags(r5900, own_directory(r5900))):
        left = traps_in(code_of(each, f"{PAIR}; sync; {RDHWR}", *R5900.split()))
        require(left == {"sync"}, f"the package for the R5900 leaves {left}")
    fence = "void fence(void) { __sync_synchronize(); }"
    command = [r5900.cc, *R5900.split(), *r5900.cflags, "-O2", "-xc", "-S", "-", "-o", "-"]
    require("\tsync" in output(*command, text=fence), "the plugin takes its fence away")


def every_kind_of_source(compiler: Compiler) -> None:
    """Each is converted, and is assembled only once."""
    assembly = f".set mips2; once: {PAIR}"
    sources = {"s": assembly, "S": assembly, "c": f'void f(void) {{ __asm__("{assembly}"); }}'}
    result = compiler.directory / "source.o"
    # The compiler proper warns of the last, which is for the link.
    lto = ["-flto", "-r", "-nostdlib", "-w", "-flinker-output=nolto-rel"]
    for (suffix, text), pipe in itertools.product(sources.items(), [[], ["-pipe"]]):
        source = compiler.directory / f"source.{suffix}"
        source.write_text(f"{text}\n")
        for options in [["-c"], lto] if suffix == "c" else [["-c"]]:
            said = output(compiler.cc, *compiler.cflags, *pipe, *options, source, "-o", result)
            require(not said, f"{source.name} with {pipe + options}: {said}")
            stores = instructions(compiler, result).count("sw t0,0(k1)")
            require(stores == 1, f"{source.name} with {pipe + options} has {stores} converted sc")


def other_assembler_is_used(compiler: Compiler) -> None:
    """As chosen by a later -B."""
    script = compiler.within("other").directory / "as"
    real = output(compiler.cc, "-print-prog-name=as").strip()
    script.write_text(f'#!/bin/sh\nexec {real} --defsym OTHER=1 "$@"\n')
    script.chmod(0o755)
    code = code_of(compiler, f".if OTHER; {PAIR}; .endif", f"-B{script.parent}")
    require("sw t0,0(k1)" in code, f"it is not converted: {code}")


def check(compiler: Compiler) -> None:
    compiler = compiler.within("conversion")
    released = with_released_flags(compiler, own_directory(compiler))
    from_source = with_released_flags(compiler, LIBRAS / "arch/mips")
    moved = compiler.directory / "moved away"
    shutil.copytree(own_directory(compiler), moved, dirs_exist_ok=True)

    for each in (compiler, released):
        delay_slots(each)
    awkward_sources(compiler)
    sync_stays_on_r5900(compiler)
    other_assembler_is_used(compiler)
    for flags in (
        compiler.cflags,
        [f"-B{moved}/", *compiler.cflags, *compiler.cflags],
        released.cflags,
        from_source.cflags,
        [*released.cflags, *compiler.cflags],
    ):
        every_kind_of_source(replace(compiler, cflags=flags))
