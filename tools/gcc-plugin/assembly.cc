// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Each record must name the section that its code is in. The assembler's time
 * grows with the square of the number of such names, so there is one a section,
 * not one a site. Only when it writes the code out does the compiler know which
 * section that is, and it tells that to no plugin, only to the target's hooks.
 */
#include "arch.h"
#include "assembly.h"

namespace {

const char MACROS[] =
#include "sites.inc.h"
	;

tree function_with_sites;
bool has_eight_bytes;

void (*target_prologue)(FILE *file);
void (*target_switched_sections)(FILE *file, tree function, bool is_cold);

/* Makes the link fail without that part of libras_inline. The name says what to do. */
void require(FILE *file, const char *name)
{
	fprintf(file, "\t.globl \"%s\"\n\t.hidden \"%s\"\n\t.reloc ., BFD_RELOC_NONE, \"%s\"\n",
		name, name, name);
}

/* The number of a label in the current section. */
unsigned int anchor(FILE *file)
{
	static std::map<const section *, unsigned int> anchors;
	static unsigned int count;
	unsigned int &number = anchors[in_section];

	if (!count)
		fputs(MACROS, file);
	/* To the compiler, sections of one name are one, even in different groups. */
	if (!number || DECL_COMDAT_GROUP(current_function_decl)) {
		number = ++count;
		fprintf(file, ".Lras_code%u:\n", number);
		require(file, "__link_with_-lras_inline");
	}
	return number;
}

void prepare_section(FILE *file)
{
	if (current_function_decl != function_with_sites)
		return;

	const instruction_set &set = *current_instruction_set();
	const unsigned int number = anchor(file);

	fprintf(file,
		"\t.purgem RAS_PUSH_RECORDS\n"
		"\t.macro RAS_PUSH_RECORDS unused\n"
		"\t.pushsection ras_sites, \"ao?\", \"progbits\", .Lras_code%u\n"
		"\t.endm\n"
		"\t.set .Lras_compact, %d\n"
		"\t.set .Lras_two_operands, %d\n"
		"\t.set .Lras_big_endian, %d\n",
		number, set.is_compact, set.has_two_operands, !!BYTES_BIG_ENDIAN);
	if (has_eight_bytes)
		require(file, "__link_with_-lras_inline_after_the_objects");
	has_eight_bytes = false;
}

void prologue(FILE *file)
{
	target_prologue(file);
	prepare_section(file);
}

void switched_sections(FILE *file, tree function, bool is_cold)
{
	if (target_switched_sections)
		target_switched_sections(file, function, is_cold);
	prepare_section(file);
}

} /* namespace */

void watch_assembly()
{
	target_prologue = targetm.asm_out.function_prologue;
	targetm.asm_out.function_prologue = prologue;
	target_switched_sections = targetm.asm_out.function_switched_text_sections;
	targetm.asm_out.function_switched_text_sections = switched_sections;
}

void note_operation(const operation &op)
{
	function_with_sites = current_function_decl;
	has_eight_bytes |= op.size == 8;
}
