# SPDX-License-Identifier: GPL-2.0

# The checkout or unpacked release that this feed lies in.
RAS_FIXUP_DIR:=$(realpath $(dir $(lastword $(MAKEFILE_LIST)))../..)

LIBRAS_HOST_VARS = \
	HOSTCXX="$(HOSTCXX)" \
	HOSTCXXFLAGS="$(HOST_CXXFLAGS)" \
	HOSTLDFLAGS="$(HOST_LDFLAGS)"
