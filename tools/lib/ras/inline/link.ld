/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Installed as libras_inline.a. Were the linker to define the bounds of the
 * section by itself, --gc-sections would keep every function that has a site.
 * So pkg-config's flags send each use of them here, with --wrap.
 */
EXTERN(__link_with_the_libs_of_ras_inline)
INPUT(-lras_object -lras_start)
HIDDEN(__wrap___start_ras_sites = ADDR(ras_sites));
HIDDEN(__wrap___stop_ras_sites = ADDR(ras_sites) + SIZEOF(ras_sites));
