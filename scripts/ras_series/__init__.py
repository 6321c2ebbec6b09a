# SPDX-License-Identifier: GPL-2.0
"""The series as patches/ and the plain files beside it describe it."""
