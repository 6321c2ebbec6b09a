# SPDX-License-Identifier: GPL-2.0

require ${@bb.utils.contains('DISTRO_FEATURES', 'ras-libc', 'glibc-ras.inc', '', d)}
