# SPDX-License-Identifier: GPL-2.0
"""What a compiler and a linker can show of an installed libras, with nothing booted."""

import itertools
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from .. import boards
from ..build import installed
from ..build.installed import SOURCES, Compiler, Installation, attempt, output, require
from ..results import Report

LANGUAGES = ["c", "c++", "assembler-with-cpp"]
# What libraries choose their layouts and algorithms by.
TELLING_MACRO = re.compile(r"#define __GCC_(?:ATOMIC|HAVE_SYNC)_.*")
NOT_C = "echocmd -s echo\nbreakcmd -s break -s continue\n"
# How autoconf asks whether a library has a function.
PROBE = "char {0} (void);\nint main (void) {{ return {0} (); }}\n"
# A loop of at most this many instructions may end early on an R5900.
R5900_SHORT_LOOP = 6


def debian_libatomic(compiler: Compiler) -> Path:
    gcc = f"{compiler.board.cross_compile}gcc"
    return Path(output(gcc, "-print-file-name=libatomic.so.1").strip())


def exports(compiler: Compiler, library: Path) -> set[str]:
    """Each with its version, as name@@VERSION. A version itself is one too."""
    dynamic = ["-D"] * (library.suffix != ".a")
    listing = compiler.tool("nm", *dynamic, "--defined-only", "--extern-only", library)
    return set(re.findall(r"^\w+ \w (\S+)$", listing, re.MULTILINE))


def functions(compiler: Compiler, library: Path) -> set[str]:
    names = {symbol.partition("@")[0] for symbol in exports(compiler, library)}
    return {name for name in names if not re.match(r"LIB[A-Z]+_|_[fe]\w+$|_gp|__bss", name)}


def require_none(missing: set[str], what: str) -> None:
    require(not missing, f"{what}: {' '.join(sorted(missing)[:10])} ({len(missing)} in all)")


def lock_free_macros_are_unchanged(compiler: Compiler) -> None:
    for language in LANGUAGES:
        before, after = (
            set(TELLING_MACRO.findall(output(c.cc, *c.cflags, "-x", language, "-dM", "-E", "-")))
            for c in (compiler.without_flags(), compiler)
        )
        require(before, f"there are none in {language}")
        require(before == after, f"in {language}: {sorted(before ^ after)}")


def preprocessing_adds_no_text(compiler: Compiler) -> None:
    for language, options in itertools.product(LANGUAGES, (["-E"], ["-E", "-P"])):
        text = output(compiler.cc, *compiler.cflags, "-x", language, *options, "-", text=NOT_C)
        lines = [line for line in text.splitlines() if not re.match(r'$|# \d+ "', line)]
        require(lines == NOT_C.splitlines(), f"in {language}: {lines}")


def flags_suit_strict_c89(compiler: Compiler) -> None:
    command = [compiler.cc, *compiler.cflags, "-std=c89", "-pedantic", "-Wall", "-Werror"]
    output(*command, "-fsyntax-only", "-xc", "-", text="int main(void) { return 0; }\n")


def calls_the_library_where_that_is_faster(compiler: Compiler) -> None:
    """gUSA and a CPU's own ll and sc stay inline."""
    board = compiler.board
    expected = {"1", "2", "4", "8"} if board.arch == "arm" or board.mips1 else {"8"}
    undefined = compiler.tool("nm", "-u", compiler.compile("counters.c"))
    sizes = set(re.findall(r"__(?:sync|atomic)_\w*add\w*_(\d)$", undefined, re.MULTILINE))
    require(sizes == expected, f"it calls for sizes {sorted(sizes)}, not {sorted(expected)}")


def configure_probes_get_right_answers(compiler: Compiler) -> None:
    def links(source: str, *libraries: str) -> bool:
        command = [compiler.cc, "-w", *compiler.cflags, "-xc", "-", *libraries, *compiler.libs]
        return not attempt(*command, "-o", compiler.directory / "probe", text=source).returncode

    real_use = (SOURCES / "link_order.c").read_text()
    require(links(real_use), "a probe finds that atomics need -latomic")
    require(links(real_use, "-latomic"), "a probe finds that -latomic does not help")
    debian = functions(compiler, debian_libatomic(compiler))
    for name in ("fetch_add_4", "fetch_add_8", "load_8", "load", "is_lock_free", "fetch_add_16"):
        function = f"__atomic_{name}"
        found = links(PROBE.format(function), "-latomic")
        require(found == (function in debian), f"a probe for {function} in -latomic says {found}")


def latomic_is_ours_in_any_order(installation: Installation) -> None:
    compiler = installation.compiler
    traced = ["__atomic_fetch_add_8", "__atomic_load"]
    linkages = ["-static", *["-Wl,--as-needed", "-Wl,--no-as-needed"] * (not compiler.board.mips1)]
    program = compiler.directory / "link_order"
    for lto in ("-fno-lto", "-flto"):
        words = [str(compiler.compile("link_order.c", lto)), *compiler.libs]
        for linkage, position in itertools.product(linkages, range(len(words) + 1)):
            order = [lto, linkage, *words[:position], "-latomic", *words[position:]]
            command = [compiler.cc, *compiler.cflags, *order, "-o", str(program)]
            trace = output(*command, *(f"-Wl,-y,{name}" for name in traced))
            for name in traced:
                files = re.findall(rf"(\S+): definition of {name}$", trace, re.MULTILINE)
                ours = [file for file in files if file.startswith(str(installation.prefix))]
                require(files and files == ours, f"{name} is from {files} with {' '.join(order)}")
            # At run time that name would find the system's.
            needed = compiler.needed(program)
            require("libatomic.so.1" not in needed, f"it needs {needed} with {' '.join(order)}")


def sync_functions_do_not_clash_with_libgcc(compiler: Compiler) -> None:
    libgcc = Path(output(compiler.cc, "-print-libgcc-file-name").strip())
    names = sorted(name for name in functions(compiler, libgcc) if name.startswith("__sync_"))
    wanted = [f"-Wl,-u,{name}" for name in names]
    start = [compiler.cc, "-static", "-pthread", *wanted, str(compiler.compile("link_order.c"))]
    for libraries in ([*compiler.libs, "-lgcc"], ["-lgcc", *compiler.libs]):
        output(*start, *libraries, "-o", compiler.directory / "with_libgcc")


def exports_all_that_libatomic_does(installation: Installation) -> None:
    compiler = installation.compiler
    debian = debian_libatomic(compiler)
    versioned = {symbol for symbol in exports(compiler, debian) if "LIBATOMIC_" in symbol}
    require(len(versioned) > 70, f"{debian} has only {len(versioned)} symbols")
    require_none(versioned - exports(compiler, installation.drop_in), "libatomic.so.1 lacks")
    soname = re.findall(r"soname: \[(.*)\]", compiler.tool("readelf", "-d", installation.drop_in))
    require(soname == ["libatomic.so.1"], f"its soname is {soname}")
    for name in ("libras.a", "libras.so.1"):
        ours = functions(compiler, installation.prefix / "lib" / name)
        require_none(functions(compiler, debian) - ours, f"{name} lacks")


def exports_all_that_the_release_did(installation: Installation) -> None:
    compiler = installation.compiler
    old, new = (
        functions(compiler, each.prefix / "lib/libras.so.1")
        for each in (installed.release(compiler.board), installation)
    )
    require("ras_features" in old, "the release exports nothing")
    require_none(old - new, "libras.so.1 lacks")


def every_function_has_unwind_information(installation: Installation) -> None:
    """For r3000, whose C library has no unwinder to try it with."""
    compiler, library = installation.compiler, installation.prefix / "lib/libras.so.1"
    frames = compiler.tool("readelf", "--debug-dump=frames", library)
    frames = frames.partition("Contents of the .debug_frame")[0]
    spans = [range(int(a, 16), int(b, 16)) for a, b in re.findall(r"pc=(\w+)\.\.(\w+)", frames)]
    symbols = re.findall(r"^(\w+) [TW] (\S+)", compiler.tool("nm", "-D", library), re.MULTILINE)
    require(symbols, "it has no functions")
    bare = {name for address, name in symbols if not any(int(address, 16) in s for s in spans)}
    require_none(bare, ".eh_frame does not cover")


def archive_in_a_shared_object_has_no_text_relocations(compiler: Compiler) -> None:
    plugin = compiler.with_static_libras().build("plugin.so", ["plugin.c"], "-shared", "-fPIC")
    require("TEXTREL" not in compiler.tool("readelf", "-d", plugin), "it has")
    require("__atomic_" not in compiler.tool("nm", "-u", plugin), "libras.a is not in it")


def program_with_the_archive_exports_its_locks(installation: Installation) -> None:
    search = f"--with-path={installation.prefix}/lib/pkgconfig"
    libs = output("pkg-config", search, "--static", "--libs", "ras").split()
    compiler = replace(installation.compiler, libs=libs).with_static_libras()
    program = compiler.build("exporter", ["link_order.c"])
    require("__ras_shared_v1" in exports(compiler, program), "a plug-in would have its own")


def headers_are_good_cxx(compiler: Compiler) -> None:
    command = [compiler.cxx, "-pedantic", "-Wall", "-Werror", "-fsyntax-only", *compiler.cflags]
    output(*command, "-include", "ras-builtins.h", SOURCES / "headers.cc")


def builds_with_z_defs(compiler: Compiler) -> None:
    installed.rebuilt(compiler, "z-defs", ldflags="-Wl,-z,defs")


def builds_as_mips16(compiler: Compiler) -> None:
    installed.rebuilt(compiler, "mips16", cflags="-mips16")


def loops_that_r5900_cuts_short(compiler: Compiler, binary: Path) -> list[str]:
    """Short loops with one conditional branch, whose delay slot is not a nop."""
    listing = compiler.tool("objdump", "-dz", "--no-show-raw-insn", binary)
    code = re.findall(r"^ *(\w+):\t(\S+)\t?(.*)", listing, re.MULTILINE)
    found = []
    for index, (address, mnemonic, operands) in enumerate(code[:-1]):
        target = re.search(r"(\w+) <(.*)>", operands)
        if not target or not re.fullmatch(r"b(eq|ne|[gl][et]z)\w*", mnemonic):
            continue
        before = (int(address, 16) - int(target[1], 16)) // 4
        if 0 <= before <= R5900_SHORT_LOOP - 2 and code[index + 1][1] != "nop":
            body = [name for _, name, _ in code[index - before : index]]
            found += [target[2]] * (not any(name[0] in "bj" for name in body))
    return found


def builds_for_r5900_without_its_loop_erratum(compiler: Compiler) -> None:
    control = compiler.directory / "short_loop.o"
    loop = ".set noreorder\nspin: lw $2, ($4)\nbnez $2, spin\naddiu $3, 1\n"
    output(compiler.cc, "-c", "-xassembler", "-", "-o", control, text=loop)
    require(loops_that_r5900_cuts_short(compiler, control), "a bad loop goes unseen")
    r5900 = installed.rebuilt(compiler, "r5900", cflags="-march=r5900 -mfp32 -msingle-float")
    found = loops_that_r5900_cuts_short(compiler, r5900.prefix / "lib/libras.so.1")
    require_none(set(found), "it has such loops at")


def shared_objects_are_real_or_refused(compiler: Compiler) -> None:
    library = compiler.directory / "plugin.so"
    done = attempt(compiler.cc, "-shared", "-fPIC", SOURCES / "plugin.c", "-o", library)
    if done.returncode:
        require("-shared" in done.stdout, f"the refusal does not name -shared: {done.stdout}")
    else:
        require(re.search(r"Type: +DYN", compiler.tool("readelf", "-h", library)), "it is not one")


OF_ANY_COMPILER: list[Callable[[Compiler], None]] = [
    lock_free_macros_are_unchanged,
    preprocessing_adds_no_text,
    flags_suit_strict_c89,
    calls_the_library_where_that_is_faster,
    configure_probes_get_right_answers,
]


def check_all(checks: installed.Checks, installation: Installation) -> None:
    def check[Subject](function: Callable[[Subject], None], subject: Subject, of: str = "") -> None:
        with checks.named(function.__name__ + of):
            function(subject)

    compiler, board = installation.compiler, installation.compiler.board
    for function in OF_ANY_COMPILER:
        check(function, compiler)
    check(latomic_is_ours_in_any_order, installation)
    check(exports_all_that_libatomic_does, installation)
    check(exports_all_that_the_release_did, installation)
    check(builds_with_z_defs, compiler)
    if board.mips1:
        check(every_function_has_unwind_information, installation)
        musl = installed.musl_compiler(installation)
        for function in [*OF_ANY_COMPILER, shared_objects_are_real_or_refused]:
            check(function, musl, f" with {musl.cc}")
        return
    check(sync_functions_do_not_clash_with_libgcc, compiler)
    check(archive_in_a_shared_object_has_no_text_relocations, compiler)
    check(program_with_the_archive_exports_its_locks, installation)
    check(headers_are_good_cxx, compiler)
    if board.arch == "mips":
        check(builds_as_mips16, compiler)
        check(builds_for_r5900_without_its_loop_erratum, compiler)


def run(report: Report, board: str) -> None:
    with (
        report.row(board, "building with libras") as row,
        installed.fresh(boards.board(board), "builds") as installation,
        installed.checks(row, f"builds-{board}") as checks,
    ):
        check_all(checks, installation)
