# SPDX-License-Identifier: GPL-2.0
"""libras and the plugin with GCC 16.

Debian 13 has none, and conda-forge has one for the host alone. So libras is built as the
plain libatomic, which is all C, and the plugin is only compiled.
"""

import shutil
import tempfile
from pathlib import Path

from ..build import installed
from ..build.installed import output, require
from ..paths import CACHE, LIBRAS, REPO
from ..results import Report
from ..steps import JOBS, lock, step

PREFIX = CACHE / "gcc-16"
PLUGIN = REPO / "tools/gcc-plugin"


def compiler() -> Path:
    gcc = PREFIX / "bin/x86_64-conda-linux-gnu-gcc"
    with lock("gcc-16"):
        if not gcc.exists():
            require(shutil.which("micromamba"), "install micromamba, which fetches GCC 16")
            create = ["micromamba", "create", "--yes", f"--prefix={PREFIX}"]
            create += ["--override-channels", "--channel=conda-forge", "gcc_impl_linux-64=16"]
            step("fetching GCC 16", "gcc-16", create)
    require(output(gcc, "-dumpversion").startswith("16"), f"{gcc} is not GCC 16")
    return gcc


def libras(gcc: Path, top: Path) -> None:
    # Without __ARM_FP, fenv.c would leave out its code for a CPU with an FPU.
    make = ["make", JOBS, f"O={top}/libras", f"CC={gcc}", "arch=x86", "code=plain"]
    make += ["CFLAGS=-O2 -Werror -D__ARM_FP", f"PREFIX={top}", "DESTDIR="]
    output(*make, "install", cwd=LIBRAS)


def plugin(gcc: Path, top: Path) -> None:
    """For SuperH, whose part alone needs none of its own compiler's headers."""
    make = ["make", JOBS, f"O={top}/plugin", f"CC={gcc}", "arch=sh", "HOSTCXXFLAGS=-Werror"]
    output(*make, cwd=PLUGIN)


def run(report: Report) -> None:
    gcc = compiler()
    with (
        tempfile.TemporaryDirectory(prefix="ras-gcc-16-") as directory,
        report.row("host", "GCC 16") as row,
        installed.checks(row, "gcc-16") as checks,
    ):
        with checks.named("libras"):
            libras(gcc, Path(directory))
        with checks.named("the plugin"):
            plugin(gcc, Path(directory))
