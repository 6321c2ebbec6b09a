# SPDX-License-Identifier: GPL-2.0
"""The stages of make test, make test-full and make lint. plan.py lists them."""
