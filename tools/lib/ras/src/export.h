/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef RAS_EXPORT_H
#define RAS_EXPORT_H

/* Export @function as @name, which C could not spell: it is a builtin. */
#define EXPORT_AS(function, name) \
	extern __typeof__(function) export##name __asm__(#name) \
		__attribute__((__alias__(#function)))

/* For a name that the compiler's own library may have too. */
#define EXPORT_WEAK_AS(function, name) EXPORT_AS(function, name) __attribute__((__weak__))

#endif /* RAS_EXPORT_H */
