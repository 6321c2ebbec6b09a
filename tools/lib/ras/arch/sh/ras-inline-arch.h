/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The inline sequences for SuperH. See ras-inline-forms.h. */
#ifndef RAS_INLINE_ARCH_H
#define RAS_INLINE_ARCH_H

#define __ras_code_bit	""

#define __ras_move_1	"mov.b "
#define __ras_move_2	"mov.w "
#define __ras_move_4	"mov.l "
#define __ras_read(n)	__ras_move_##n "%1, %0\n\t"
#define __ras_write(n, from) __ras_move_##n from ", %1"

/* Below four bytes, a displacement works with r0 alone. */
#define __ras_at_1	"+Sra"
#define __ras_at_2	"+Sra"
#define __ras_at_4	"+SraSdd"

#define __ras_as_loaded(n, word) \
	(unsigned int)(n == 1 ? (signed char)(word) : n == 2 ? (short)(word) : (int)(word))

#define __ras_add_code(from, to)	"add " from ", " to "\n\t"
#define __ras_sub_code(from, to)	"sub " from ", " to "\n\t"
#define __ras_and_code(from, to)	"and " from ", " to "\n\t"
#define __ras_or_code(from, to)		"or " from ", " to "\n\t"
#define __ras_xor_code(from, to)	"xor " from ", " to "\n\t"
#define __ras_nand_code(from, to)	__ras_and_code(from, to) "not " to ", " to "\n\t"

#define __ras_add_operand	"rI08"
#define __ras_sub_operand	"r"
#define __ras_and_operand	"r"
#define __ras_or_operand	"r"
#define __ras_xor_operand	"r"
#define __ras_nand_operand	"r"

/* Where the old value follows from the new, the compiler works it out, and only if it is used. */
#define __ras_add_is_lossy	0
#define __ras_sub_is_lossy	0
#define __ras_and_is_lossy	1
#define __ras_or_is_lossy	1
#define __ras_xor_is_lossy	0
#define __ras_nand_is_lossy	1
#define __ras_add_inverse	-
#define __ras_sub_inverse	+
#define __ras_and_inverse	&
#define __ras_or_inverse	|
#define __ras_xor_inverse	^
#define __ras_nand_inverse	&

#define __ras_update_site(n, op, wants_old, object, old, result, operand) (__extension__({ \
	if (wants_old && op##_is_lossy) {						\
		__ras_site(__ras_read(n) "mov %0, %2\n\t" op##_code("%3", "%2")		\
			   __ras_write(n, "%2"),					\
			   : "=&r"(old), __ras_at_##n(object), "=&r"(result)		\
			   : op##_operand(operand));					\
	} else {									\
		__ras_site(__ras_read(n) op##_code("%2", "%0") __ras_write(n, "%0"),	\
			   : "=&r"(result), __ras_at_##n(object) : op##_operand(operand)); \
		old = result op##_inverse operand;					\
	}										\
}))

#define __ras_exchange_site(n, object, old, value)					\
	__ras_site(__ras_read(n) __ras_write(n, "%2"),					\
		   : "=&r"(old), __ras_at_##n(object) : "r"(value))

#define __ras_compare_site(n, object, old, expected, value)				\
	__ras_site(__ras_read(n) "cmp/eq %2, %0\n\tbf .Lras%=_end\n\t" __ras_write(n, "%3"), \
		   : "=&r"(old), __ras_at_##n(object) : "r"(expected), "r"(value) : "t")

#endif /* RAS_INLINE_ARCH_H */
