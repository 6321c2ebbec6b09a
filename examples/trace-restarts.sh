#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Runs a command, and shows the first restarts of sites that the kernel made meanwhile.
set -e
tracing=/sys/kernel/tracing

[ -e $tracing/trace ] || mount -t tracefs none $tracing
echo 1 >$tracing/events/ras_fixup/ras_restart/enable
"$@"
echo 0 >$tracing/events/ras_fixup/ras_restart/enable
sed -n 's/.*ras_restart: \(scheme=site\)/\1/p' $tracing/trace | head -n 3
