# SPDX-License-Identifier: GPL-2.0
"""Rust's AtomicU64 with our target, beside the crate portable-atomic with rustc's own."""

import shutil

from .. import boards
from ..build import programs, rust
from ..steps import step
from .sampling import Run, figures
from .sheet import Sheet

WORD_ADD, MOST_FOR_A_WORD = "u32-fetch_add", 12


def measure(sheet: Sheet, board: str) -> None:
    target, directory = rust.target(board), programs.directory(boards.board(board), "bin")
    built = rust.build(board, rust.GUEST_PROGRAMS, "operations")
    settings = {**target.environment(target.original), **rust.SHARED_BUILD}
    command = ["env", *(f"{name}={value}" for name, value in settings.items()), "cargo", "build"]
    command += ["--release", "--locked", "--bin=operations"]
    step("building it with portable-atomic", f"cargo-{board}", command, cwd=rust.GUEST_PROGRAMS)
    original = rust.TARGET_DIRECTORY / target.original / "release/operations"
    runs = [Run("lean", shutil.copy(built, directory / "rust-ours"))]
    runs += [Run("stock", shutil.copy(original, directory / "rust-portable"))]
    ours, peer = figures(board, *runs)
    title = "Rust's AtomicU64 (instructions)"
    rows = sheet.table(title, "board", "operation", "ours", "portable-atomic", "target")
    for name in ours:
        mine, theirs = round(ours[name]), round(peer[name])
        most = MOST_FOR_A_WORD if name == WORD_ADD else theirs
        cell = sheet.target(mine <= most, f"{board} Rust {name}", str(mine), str(most))
        rows.append((board, name, cell, str(theirs), str(most)))
