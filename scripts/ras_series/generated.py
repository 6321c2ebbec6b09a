# SPDX-License-Identifier: GPL-2.0
"""The core as C, for kernels that are built with no Rust tool."""

from __future__ import annotations

import os
import subprocess
import tempfile
from pathlib import Path

from .files import File, Refusal
from .patches import REPO

WASM = "rust/ras_fixup/wasm"
MESSAGE = """ras_fixup: Add the core as generated C

This is the output of rustc and wasm2c for rust/ras_fixup/ras_core.rs, and
it suits every architecture and configuration. With it the kernel builds
with its own C compiler alone. Its first lines name its source, and the
build stops if that has changed. Do not edit it, and do not mail it.
"""


def run(*command: str | Path, **variables: str) -> bytes:
    # As in kbuild, which allows itself unstable options of a stable compiler.
    environment = {**os.environ, "RUSTC_BOOTSTRAP": "1", **variables}
    done = subprocess.run(command, cwd=REPO, env=environment, capture_output=True, check=False)
    if done.returncode:
        raise Refusal(f"cannot generate the core's C:\n{done.stderr.decode(errors='replace')}")
    return done.stdout


def core() -> dict[str, File]:
    with tempfile.TemporaryDirectory(prefix="ras-core-") as directory:
        module = Path(directory, "ras_core.wasm")
        bindings = Path(directory, "bindings.rs")
        bindings.write_bytes(run("sh", f"{WASM}/bindgen.sh", "--target=wasm32"))
        flags = [f"@{WASM}/rustc-flags", "-Clinker=wasm-ld", f"-o{module}"]
        run("rustc", *flags, "rust/ras_fixup/ras_core.rs", RAS_BINDINGS=str(bindings))
        code = run("sh", f"{WASM}/wasm-to-c.sh", "wasm2c", module)
    heading = run("sh", f"{WASM}/sources.sh", "--describe")
    return {f"{WASM}/ras_core_wasm.c_shipped": File(heading + code, 0o644)}
