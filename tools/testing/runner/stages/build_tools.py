# SPDX-License-Identifier: GPL-2.0
"""The flags of ras-inline in other people's build systems, linkers and ELF editors."""

import shlex
import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from ..build import checker, installed
from ..build.installed import SOURCES, attempt, output, require
from ..paths import LIBRAS
from ..steps import Command
from .inline import COLLECT, InlineCases
from .libras_runs import OURS, Run

PROJECTS = SOURCES / "projects"
NEEDS_LIBRAS = "-Wl,-u,__ras_needs_libras"
# The linkers that exist for each architecture, beside GNU ld.
LINKERS = {"arm": ["lld", "gold", "mold"], "mips": ["lld"], "sh": ["mold"]}
CLANG_TARGETS = {
    "arm": ["--target=arm-linux-gnueabi", "-march=armv5te"],
    "mips": ["--target=mipsel-linux-gnu"],
}


class BuildToolCases(InlineCases):
    purpose = "build-tools"

    @cached_property
    def environment(self) -> dict[str, str]:
        return {"PKG_CONFIG_LIBDIR": str(self.installation.prefix / "lib/pkgconfig")}

    @cached_property
    def objects(self) -> list[str | Path]:
        return [self.compiler.compile("two_widths.c"), self.harness]

    def exact(self, program: Path, name: str) -> Run:
        """It has sites of its own, and races in them."""
        checker.check_sequences(program)
        return self.runs(program, name)

    def runs(self, program: Path, name: str) -> Run:
        return Run(Path(shutil.copy(program, self.compiler.directory / name)), boots=[OURS])

    def link(self, name: str, *words: str | Path) -> Path:
        program = self.compiler.within("linked").directory / name
        output(self.compiler.cc, "-O2", "-pthread", *words, "-o", program)
        return program

    def meson(self) -> Iterator[Run]:
        directory = self.compiler.within("meson").directory
        (directory / "cross.ini").write_text(
            f"[binaries]\nc = '{self.compiler.cc}'\npkg-config = 'pkg-config'\n"
            f"[properties]\npkg_config_libdir = '{self.environment['PKG_CONFIG_LIBDIR']}'\n"
            f"[host_machine]\nsystem = 'linux'\nendian = 'little'\ncpu = '{self.board.name}'\n"
            f"cpu_family = '{self.board.arch.replace('sh', 'sh4')}'\n"
        )
        for lto in ("false", "true"):
            setup = ["meson", "setup", "--cross-file=cross.ini", f"-Db_lto={lto}"]
            output(*setup, lto, PROJECTS, cwd=directory)
            output("ninja", "-C", directory / lto)
            checker.check_sequences(directory / lto / "liblibrary.so")
            yield self.exact(directory / lto / "program", f"meson_lto_{lto}")

    def cmake(self) -> Iterator[Run]:
        directory = self.compiler.within("cmake").directory
        settings = ["-DCMAKE_SYSTEM_NAME=Linux", f"-DCMAKE_C_COMPILER={self.compiler.cc}"]
        settings += [
            f"-DCMAKE_PREFIX_PATH={self.installation.prefix}",
            "-DCMAKE_BUILD_TYPE=Release",
        ]
        output("cmake", "-GNinja", *settings, "-S", PROJECTS, "-B", directory, env=self.environment)
        output("ninja", "-C", directory)
        checker.check_sequences(directory / "liblibrary.so")
        for name in ("by_pkg_config", "by_package", "static_by_package"):
            yield self.exact(directory / name, f"cmake_{name}")
        yield self.runs(directory / "with_ras", "cmake_with_ras")

    def orders(self) -> Iterator[Run]:
        flags = [*self.compiler.cflags, *self.compiler.libs]
        inputs = [SOURCES / "two_widths.c", self.harness]
        orders: dict[str, Command] = {
            "reversed": [*inputs, *reversed(flags)],
            "sorted_once": [*inputs, *sorted(set(flags))],
            "twice": [*flags, *inputs, *flags],
            "global": [*flags, NEEDS_LIBRAS, *inputs],
            "lto": ["-flto", *inputs, *flags],
        }
        for name, words in orders.items():
            for linkage in ("-static", "-Wl,--as-needed"):
                program = self.link(name, linkage, *words)
                yield self.exact(program, f"flags_{name}_{linkage.split('-')[-1]}")
            require("libras.so.1" in self.compiler.needed(program), f"{name}: libras is dropped")

        # Only eight bytes need libras, and then the order matters.
        narrow = self.link("narrow", "-Wl,--as-needed", *flags, SOURCES / "inline_add.c")
        checker.check_sequences(narrow)
        require("libras" not in str(self.compiler.needed(narrow)), "a program loads our libraries")
        library: Command = [SOURCES / "inline_add.c", "-shared", "-fPIC", "-Wl,-z,defs"]
        needed = self.compiler.needed(self.link("library.so", "-Wl,--as-needed", *flags, *library))
        require("libras_start.so.1" in needed, f"a library needs only {needed}")
        done = attempt(self.compiler.cc, "-O2", *flags, *inputs, "-o", narrow)
        require(done.returncode and "-lras_inline_after_the_objects" in done.stdout, done.stdout)

    def moved(self) -> Iterator[Run]:
        """The prefix that it was built for does not exist."""
        root = self.compiler.within("root").directory
        make = installed.make_install(self.board, LIBRAS, root)
        output(*make, "PREFIX=/nowhere", f"DESTDIR={root}")
        search = {"PKG_CONFIG_LIBDIR": f"{root}/nowhere/lib/pkgconfig"}
        ways = {
            "sysroot": ([], {"PKG_CONFIG_SYSROOT_DIR": str(root)}),
            "define_prefix": (["--define-prefix"], {}),
        }
        for name, (options, more) in ways.items():
            ask = ["pkg-config", *options, "--cflags", "--libs", "ras-inline"]
            flags = shlex.split(output(*ask, env=search | more))
            yield self.exact(self.link(name, SOURCES / "two_widths.c", self.harness, *flags), name)

    def precompiled_header(self) -> Iterator[Run]:
        directory = self.compiler.within("precompiled").directory
        (directory / "all.h").write_text("#include <atomic>\n")
        cxx = [self.compiler.cxx, "-O2", "-std=c++20", "-Werror=invalid-pch", *self.compiler.cflags]
        output(*cxx, "-xc++-header", "all.h", cwd=directory)
        (directory / "user.cc").write_text(
            '#include "all.h"\nint add(std::atomic<int> &count) { return count++; }\n'
        )
        used = output(*cxx, "-H", "-c", "user.cc", cwd=directory)
        require(used.startswith("! all.h.gch"), f"it is not used: {used[:80]}")
        require(checker.sites(directory / "user.o"), "its code has no site")
        yield from ()

    def linkers(self) -> Iterator[Run]:
        """Debian's cross compilers look for these only under the target's name."""
        directory = self.compiler.within("linkers").directory
        for name in ("lld", "mold"):
            (directory / f"ld.{name}").symlink_to(f"/usr/bin/ld.{name}")
        for name in LINKERS[self.board.arch]:
            words = [f"-B{directory}", f"-fuse-ld={name}", *self.objects, *self.compiler.libs]
            if name == "lld":
                # It takes GCC's unwind tables for MIPS only with this.
                options = [*COLLECT, *["-Wl,-z,notext"] * (self.board.arch == "mips")]
                yield self.exact(self.link(name, *words, *options), name)
            else:
                done = attempt(self.compiler.cc, *words, "-o", directory / name)
                require(done.returncode and "not gold or mold" in done.stdout, done.stdout or name)

    def edited(self) -> Iterator[Run]:
        """They race before any constructor, so it is exec that has found the table."""
        prefix = self.board.cross_compile
        editors = {
            "patchelf": ["patchelf", "--set-rpath", "/long" * 2000],
            "strip": [f"{prefix}strip"],
            "sstrip": ["sstrip"],
            "objcopy": [f"{prefix}objcopy", "--strip-unneeded", "--remove-section=.comment"],
        }
        for linkage in (["-fPIE", "-pie"], ["-no-pie"]):
            built = self.build(self.compiler.within("unedited"), "early", "early.c", *linkage)
            for name, editor in editors.items():
                run = self.runs(built.program, f"{name}{linkage[-1]}")
                require(not output(*editor, run.program), f"{name} complains")
                yield replace(run, narrow="site")

    def clang(self) -> Iterator[Run]:
        """It is given GCC's plugin, and makes nothing of it."""
        if target := CLANG_TARGETS.get(self.board.arch):
            flags = [*target, "-O2", "-pthread", "-Wall", "-Werror", *self.compiler.cflags]
            for driver, source in (("clang", "two_widths.c"), ("clang++", "future.cc")):
                program = self.compiler.directory / f"{driver}_{Path(source).stem}"
                # Clang remarks that eight bytes are not lock-free, with any flags.
                inputs: Command = [SOURCES / source, self.harness, "-Wno-atomic-alignment"]
                output(driver, *flags, *inputs, *self.compiler.libs, "-o", program)
                yield Run(program, boots=[OURS])

    def without_a_plugin(self) -> Iterator[Run]:
        # GCC looks for its plugin directory under -B first.
        headerless = self.compiler.within("no-headers").within("plugin").directory.parent
        compilers = {"gcc": [self.compiler.cc, f"-B{headerless}/"]}
        if target := CLANG_TARGETS.get(self.board.arch):
            compilers["clang"] = ["clang", *target]
        for name, words in compilers.items():
            prefix = self.compiler.within(f"by-{name}").directory / "prefix"
            make = installed.make_install(self.board, LIBRAS, prefix)
            said = output(*make, "--silent", f"CC={' '.join(words)}")
            require("has no plugin" in said, f"installing with {name} says {said!r}")
            found = installed.found_by_pkg_config(self.board, prefix, prefix.parent, "ras-inline")
            run = self.build(found.compiler, f"installed_by_{name}", "two_widths.c", "-static")
            yield replace(run, boots=[OURS])

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        cases = [self.meson, self.cmake, self.orders, self.moved, self.precompiled_header]
        return [*cases, self.linkers, self.edited, self.clang, self.without_a_plugin]
