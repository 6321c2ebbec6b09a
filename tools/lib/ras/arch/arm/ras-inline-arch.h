/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The inline sequences for ARM and Thumb code. See ras-inline-forms.h. */
#ifndef RAS_INLINE_ARCH_H
#define RAS_INLINE_ARCH_H

#define __ras_size_1	"b"
#define __ras_size_2	"h"
#define __ras_size_4	""
#define __ras_read(n)	".syntax unified; ldr" __ras_size_##n " %0, %1\n\t"
#define __ras_write(n, from) "str" __ras_size_##n " " from ", %1"
#define __ras_as_loaded(n, word) (word)

#ifdef __thumb__
#define __ras_code_bit	" + 1"
/* A restart cannot put back the state of an IT block. */
#define __ras_write_if_equal(n, from) "bne .Lras%=_end\n\t" __ras_write(n, from)
#else
#define __ras_code_bit	""
#define __ras_write_if_equal(n, from) "str" __ras_size_##n "eq " from ", %1"
#endif

#if defined(__thumb__) && !defined(__thumb2__)
#define __ras_register	"l"
#define __ras_operand	"l"
#define __ras_arithmetic(instruction)	instruction "s %2, %0, %3\n\t"
#define __ras_logic(instruction)	"movs %2, %0\n\t" instruction "s %2, %3\n\t"
#define __ras_invert			"mvns %2, %2\n\t"
#else
#define __ras_register	"r"
#define __ras_operand	"rI"
#define __ras_arithmetic(instruction)	instruction " %2, %0, %3\n\t"
#define __ras_logic(instruction)	__ras_arithmetic(instruction)
#define __ras_invert			"mvn %2, %2\n\t"
#endif

#define __ras_add_code	__ras_arithmetic("add")
#define __ras_sub_code	__ras_arithmetic("sub")
#define __ras_and_code	__ras_logic("and")
#define __ras_or_code	__ras_logic("orr")
#define __ras_xor_code	__ras_logic("eor")
#define __ras_nand_code	__ras_logic("and") __ras_invert

#define __ras_update_site(n, op, wants_old, object, old, result, operand)		\
	__ras_site(__ras_read(n) op##_code __ras_write(n, "%2"),			\
		   : "=&" __ras_register(old), "+m"(object), "=&" __ras_register(result) \
		   : __ras_operand(operand) : "cc")

#define __ras_exchange_site(n, object, old, value)					\
	__ras_site(__ras_read(n) __ras_write(n, "%2"),					\
		   : "=&" __ras_register(old), "+m"(object) : __ras_register(value))

#define __ras_compare_site(n, object, old, expected, value)				\
	__ras_site(__ras_read(n) "cmp %0, %2\n\t" __ras_write_if_equal(n, "%3"),	\
		   : "=&" __ras_register(old), "+m"(object)				\
		   : __ras_operand(expected), __ras_register(value) : "cc")

#endif /* RAS_INLINE_ARCH_H */
