/* SPDX-License-Identifier: GPL-2.0 */
/* libgcc includes this; all that it needs is in tconfig.h and tm.h. */
