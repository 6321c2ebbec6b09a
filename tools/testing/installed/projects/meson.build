# SPDX-License-Identifier: GPL-2.0
project('user', 'c', default_options: ['buildtype=release', 'werror=true'])

ras = dependency('ras-inline')
executable('program', '../two_widths.c', '../check.c', dependencies: [ras, dependency('threads')])
shared_library('library', '../inline_add.c', dependencies: ras)
