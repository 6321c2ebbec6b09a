# SPDX-License-Identifier: GPL-2.0
"""Where things are. scripts/in-toolchain sets RAS_CACHE."""

import os
from pathlib import Path

REPO = Path(__file__).resolve().parents[3]
TESTING = REPO / "tools/testing"
SELFTESTS = TESTING / "selftests/ras"
LIBRAS = REPO / "tools/lib/ras"
CACHE = Path(os.environ["RAS_CACHE"])
LOGS = CACHE / "logs"
VERSIONS = (REPO / "patches/versions").read_text().split()
# The Makefile sets it, from scripts/choose-linux.
LINUX = os.environ.get("LINUX") or VERSIONS[-1]
