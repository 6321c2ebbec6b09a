# SPDX-License-Identifier: GPL-2.0
"""The emulated machine: its files, its console, and the programs that run in it."""

from .booting import Boot, run, time_limit
from .rootfs import Job

__all__ = ["Boot", "Job", "run", "time_limit"]
