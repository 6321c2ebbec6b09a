/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The inline sequences for MIPS. See ras-inline-forms.h. The assembler fills the
 * delays that the CPU has, and moves no instruction across a label.
 */
#ifndef RAS_INLINE_ARCH_H
#define RAS_INLINE_ARCH_H

#define __ras_code_bit	""
#define __ras_as_loaded(n, word) (word)

#define __ras_read_1	"lbu %0, %1\n\t"
#define __ras_read_2	"lhu %0, %1\n\t"
#define __ras_read_4	"lw %0, %1\n\t"
#define __ras_write_1(from) "sb " from ", %1"
#define __ras_write_2(from) "sh " from ", %1"
#define __ras_write_4(from) "sw " from ", %1"

#define __ras_add_code	"addu %2, %0, %3\n\t"
#define __ras_sub_code	"subu %2, %0, %3\n\t"
#define __ras_and_code	"and %2, %0, %3\n\t"
#define __ras_or_code	"or %2, %0, %3\n\t"
#define __ras_xor_code	"xor %2, %0, %3\n\t"
#define __ras_nand_code	__ras_and_code "nor %2, %2, $0\n\t"

/* A constant that fits the instruction. */
#define __ras_add_operand	"dI"
#define __ras_sub_operand	"dP"
#define __ras_and_operand	"dK"
#define __ras_or_operand	"dK"
#define __ras_xor_operand	"dK"
#define __ras_nand_operand	"dK"

#define __ras_update_site(n, op, wants_old, object, old, result, operand)		\
	__ras_site(__ras_read_##n op##_code __ras_write_##n("%2"),			\
		   : "=&d"(old), "+R"(object), "=&d"(result) : op##_operand(operand))

#define __ras_exchange_site(n, object, old, value)					\
	__ras_site(__ras_read_##n __ras_write_##n("%z2"),				\
		   : "=&d"(old), "+R"(object) : "dJ"(value))

#define __ras_compare_site(n, object, old, expected, value)				\
	__ras_site(__ras_read_##n "bne %0, %z2, .Lras%=_end\n\t" __ras_write_##n("%z3"), \
		   : "=&d"(old), "+R"(object) : "dJ"(expected), "dJ"(value))

#endif /* RAS_INLINE_ARCH_H */
