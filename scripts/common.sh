# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Paths and progress reporting for the scripts that run on the host.

REPO=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
RAS_CACHE=$(realpath -m "${RAS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ras_fixup}")
TOOLCHAIN=$RAS_CACHE/toolchain
VERSIONS=$REPO/patches/versions
export REPO RAS_CACHE TOOLCHAIN

die() {
	printf 'error: %s\n' "$*" >&2
	exit 1
}

# new_log NAME: print the path of a new numbered log, to which NAME.log then
# points. The last ten are kept, as in tools/testing/runner/steps.py.
new_log() {
	local logs=$RAS_CACHE/logs last number=1
	mkdir -p "$logs"
	last=$(readlink "$logs/$1.log") || true
	[[ ! $last =~ \.([0-9]+)\.log$ ]] || number=$((BASH_REMATCH[1] + 1))
	rm -f "$logs/$1.$((number - 10)).log"
	ln -sfn "$1.$number.log" "$logs/$1.log"
	echo "$logs/$1.$number.log"
}

# require_supported VERSION
require_supported() {
	grep -qxFe "$1" "$VERSIONS" ||
		die "LINUX=$1 is not supported; choose from $(paste -sd, "$VERSIONS" | sed 's/,/, /g')"
}

# releases_of VERSION: pass on those of Debian's version numbers that are of it.
releases_of() {
	sed -n "/^${1//./\\.}[.-]/p"
}

# step TITLE LOG COMMAND...: run quietly; on failure show the end of the log.
step() {
	local title=$1 start=$SECONDS log status
	log=$(new_log "$2")
	shift 2
	printf '  %s ...\n' "$title" >&2
	# Testing the status with "if" would switch errexit off inside COMMAND.
	set +e
	(set -e; "$@") >"$log" 2>&1 </dev/null
	status=$?
	set -e
	if [ "$status" -ne 0 ]; then
		tail -n 15 "$log" >&2
		die "$title failed; the log is $log"
	fi
	printf '  %s: %d s\n' "$title" $((SECONDS - start)) >&2
}

# lock NAME: wait for any other run that is making NAME. Held until exit.
lock() {
	mkdir -p "$RAS_CACHE/locks"
	exec 9>"$RAS_CACHE/locks/$1"
	flock 9
}
