# SPDX-License-Identifier: GPL-2.0
"""ras-inline with Debian's older GCCs, and in Go's cgo."""

import re
import shutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..build import installed
from ..build.installed import SOURCES, output
from ..paths import CACHE, LIBRAS, REPO
from ..steps import Command, lock, step
from .inline import InlineCases
from .libras_runs import OURS, Run, succeeds

# Debian 13 has no GCC 12 for MIPS, and nothing after 14.
OLDER_GCC = {"arm": [12, 13], "sh": [12, 13], "mips": [13]}
DEBIAN_ARCH = {"arm": "armel", "sh": "sh4", "mips": "mipsel"}
GO = "1.24"
GO_TARGETS = {"arm": {"GOARCH": "arm", "GOARM": "5"}, "mips": {"GOARCH": "mipsle"}}


def unpacked(name: str, packages: Sequence[str]) -> Path:
    """Gives the packages' usr/."""
    root = CACHE / "compilers" / name
    with lock(f"compiler-{name}"):
        if not (root / "ready").exists():
            shutil.rmtree(root, ignore_errors=True)
            fetch = REPO / "scripts/fetch-debian"
            commands: list[Command] = [[fetch, "binary", package, root] for package in packages]
            step(f"fetching {name}", f"fetch-{name}", *commands)
            for package in root.glob("*.deb"):
                output("dpkg-deb", "-x", package, root)
                package.unlink()
            (root / "ready").touch()
    return root / "usr"


def cgo_settings() -> dict[str, str]:
    """As the manual has them."""
    return dict(re.findall(r"export (CGO_\w+)='(.*)'", (REPO / "docs/flags.rst").read_text()))


class CompilerCases(InlineCases):
    purpose = "compilers"

    def gcc(self, version: int) -> str:
        target, arch = self.board.cross_compile[:-1], DEBIAN_ARCH[self.board.arch]
        packages = [f"{part}-{target}" for part in (f"gcc-{version}", f"cpp-{version}")]
        packages += [f"gcc-{version}-plugin-dev-{target}", f"libgcc-{version}-dev-{arch}-cross"]
        usr = unpacked(f"gcc-{version}-{target}", packages)
        # It looks for the assembler and the C library beside itself.
        if not (usr / target).exists():
            (usr / target).symlink_to(f"/usr/{target}")
        return str(usr / f"bin/{target}-gcc-{version}")

    def older_gcc(self) -> Iterator[Run]:
        for version in OLDER_GCC[self.board.arch]:
            cc, directory = self.gcc(version), self.compiler.within(f"gcc-{version}").directory
            output(*installed.make_install(self.board, LIBRAS, directory / "prefix"), f"CC={cc}")
            found = installed.found_by_pkg_config(
                self.board, directory / "prefix", directory, "ras-inline"
            )
            compiler = replace(found.compiler, cc=cc)
            self.require_a_site_for_each_spelling(compiler)
            for option in ["-O0", "-flto", *self.compact()]:
                name = f"gcc_{version}{option}"
                yield self.checked(
                    self.build(compiler, name, "inline_races.c", self.native_add, option)
                )

            # With the plugin of another GCC.
            run = self.build(replace(self.compiler, cc=cc), f"gcc_{version}_unfit", "two_widths.c")
            yield replace(run, boots=[OURS])

    def cgo(self) -> Iterator[Run]:
        if not (target := GO_TARGETS.get(self.board.arch)):
            return
        go = unpacked("go", [f"golang-{GO}-go", f"golang-{GO}-src"]) / f"lib/go-{GO}/bin/go"
        directory = self.compiler.within("go").directory
        environment = {**target, "CGO_ENABLED": "1", "CC": self.compiler.cc, "GOTOOLCHAIN": "local"}
        environment["PKG_CONFIG_LIBDIR"] = str(self.installation.prefix / "lib/pkgconfig")
        environment["GOCACHE"] = str(CACHE / "compilers/go-cache")
        for package in ("ras", "ras-inline"):
            text = (SOURCES / "projects/user.go").read_text()
            (directory / "user.go").write_text(text.replace("PACKAGE", package))
            build: Command = [go, "build", "-o", f"go_{package}", "user.go"]
            settings = cgo_settings() if package == "ras-inline" else {}
            output(*build, cwd=directory, env=environment | settings)
            yield Run(directory / f"go_{package}", succeeds, [OURS])

    def all(self) -> list[Callable[[], Iterator[Run]]]:
        return [self.older_gcc, self.cgo]
