# SPDX-License-Identifier: GPL-2.0 OR MIT
# Sets arch to the directory here that suits CC, or to nothing.

machine := $(shell $(CC) -dumpmachine)
arch := $(strip $(foreach a,sh arm mips,$(if $(filter $(a)%,$(machine)),$(a))))
