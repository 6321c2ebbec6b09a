# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the scripts that build a C library share.

# shellcheck source=scripts/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

LIBRAS=$REPO/tools/lib/ras
SOURCES=$RAS_CACHE/sources
JOBS=-j$(nproc)
# The parts of libras that end up in a C library.
LIBC_PARTS=("$REPO/tools/gcc-plugin" "$LIBRAS"/{src/inline,arch/sites.inc,arch/*/sites.inc}
	"$LIBRAS/arch/mips/traps.inc")
export JOBS LIBC_PARTS
# A calling make's variables, such as O or CC, must not reach these builds.
unset MAKEFLAGS MFLAGS CC CXX CFLAGS CXXFLAGS CPPFLAGS LDFLAGS DESTDIR

# refresh TITLE NAME FUNCTION INPUT...: run FUNCTION unless it has already
# succeeded with these inputs and the calling script.
refresh() {
	local title=$1 log_name=$2 function=$3 stamp=$RAS_CACHE/stamps/$2 digest
	shift 3
	digest=$(find "$0" "$@" -type f -print0 | xargs -0 realpath -z | sort -z | xargs -0 cat |
		sha256sum)
	[ ! -f "$stamp" ] || [ "$(<"$stamp")" != "$digest" ] || return 0
	mkdir -p "${stamp%/*}"
	rm -f "$stamp"
	step "$title" "$log_name" "$function"
	echo "$digest" >"$stamp"
}

# fetch_source PACKAGE: Debian's source package, into $SOURCES/PACKAGE.
fetch_source() (
	lock "source-$1"
	[ ! -d "$SOURCES/$1" ] || exit 0
	rm -rf "$SOURCES/$1.new"
	step "fetching $1" "fetch-$1" "$REPO/scripts/fetch-debian" source "$1" "$SOURCES/$1.new"
	mv "$SOURCES/$1.new" "$SOURCES/$1"
)

# unpack_source PACKAGE TREE [PATCH...]
unpack_source() {
	local tree=$2 patch
	rm -rf "$tree"
	dpkg-source --no-copy -x "$SOURCES/$1"/*.dsc "$tree"
	for patch in "${@:3}"; do
		patch -d "$tree" -p1 --fuzz=0 <"$patch"
	done
}

# libc_flags PREFIX --cflags|--libs: from the libras that is installed there.
libc_flags() {
	PKG_CONFIG_LIBDIR=$1/lib/pkgconfig PKG_CONFIG_PATH='' pkg-config "$2" ras-libc
}
