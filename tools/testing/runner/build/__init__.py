# SPDX-License-Identifier: GPL-2.0
"""Building kernels, libraries and programs for a board."""
