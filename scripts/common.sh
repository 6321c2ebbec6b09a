# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Paths and progress reporting for the scripts that run on the host.

REPO=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
RAS_CACHE=$(realpath -m "${RAS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ras_fixup}")
TOOLCHAIN=$RAS_CACHE/toolchain
export REPO RAS_CACHE TOOLCHAIN

die() {
	printf 'error: %s\n' "$*" >&2
	exit 1
}

# step TITLE LOG COMMAND...: run quietly; on failure show the end of the log.
step() {
	local title=$1 log=$RAS_CACHE/logs/$2.log start=$SECONDS status
	shift 2
	mkdir -p "${log%/*}"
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
