/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef RAS_EXPORT_H
#define RAS_EXPORT_H

/* Export @function as @name, which C could not spell: it is a builtin. */
#define EXPORT_AS(function, name) \
	extern __typeof__(function) export##name __asm__(#name) \
		__attribute__((__alias__(#function)))

#endif /* RAS_EXPORT_H */
