# SPDX-License-Identifier: GPL-2.0
"""Choosing lines of a file as sed does, and the file without them."""

from __future__ import annotations

import re

from .files import Refusal


def select(data: bytes, address: str) -> set[int]:
    """The numbers, from 0, of the lines that /REGEX/ or /FROM/,/TO/ stands for.

    In place of /TO/ there may be /TO/-1 for the line before it, or $ for the last line.
    """
    parts = re.fullmatch(r"/(.+?)/(?:,/(.+)/(-1)?|,(\$))?", address)
    if not parts:
        raise Refusal(f"{address} is neither /REGEX/ nor /FROM/,/TO/")
    try:
        first = re.compile(parts[1].encode())
        last = re.compile(parts[2].encode()) if parts[2] else None
    except re.error as error:
        raise Refusal(f"{address} is not a regular expression: {error}") from None
    chosen, in_range = set(), False
    for number, line in enumerate(data.splitlines()):
        if in_range:
            in_range = not (last and last.search(line))
            if in_range or not parts[3]:
                chosen.add(number)
        elif first.search(line):
            chosen.add(number)
            in_range = bool(last or parts[4])
    if not chosen:
        raise Refusal(f"{address} matches no line")
    return chosen


def without(data: bytes, withheld: set[int]) -> bytes:
    """Closes the gaps, so that no blank line is doubled or at either end."""
    if not withheld:
        return data
    kept: list[bytes] = []
    for number, line in enumerate(data.splitlines(keepends=True)):
        if number not in withheld and (line.strip() or (kept and kept[-1].strip())):
            kept.append(line)
    if kept and not kept[-1].strip():
        kept.pop()
    return b"".join(kept)
