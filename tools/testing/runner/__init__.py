# SPDX-License-Identifier: GPL-2.0
"""Builds kernels, boots them on emulated boards and judges what they print."""
