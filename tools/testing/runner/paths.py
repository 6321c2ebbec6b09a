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
LINUX = os.environ.get("LINUX", "7.3")
