// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "site.h"

namespace {

tree string(const std::string &text)
{
	return build_string(text.size() + 1, text.c_str());
}

tree operand(const std::string &constraint, tree value)
{
	return build_tree_list(build_tree_list(NULL_TREE, string(constraint)), value);
}

std::string reference(unsigned int number, const char *modifier = "")
{
	return std::string("%") + modifier + std::to_string(number);
}

tree variable_in(const char *register_name)
{
	tree variable = create_tmp_var(unsigned_type_node, "ras");

	DECL_REGISTER(variable) = true;
	DECL_HARD_REGISTER(variable) = true;
	set_user_assembler_name(variable, register_name);
	return variable;
}

/* A register allocator can move even such a variable, and the site would be wrong. */
std::string check(unsigned int number, const char *register_name)
{
	return "RAS_EXPECT " + reference(number) + ", " + register_name + "\n\t";
}

} /* namespace */

site::site(const char *macro) : text(std::string(macro) + " ras%=")
{
}

void site::argument(const std::string &argument)
{
	text += ", " + argument;
}

void site::memory(const char *constraint, tree object)
{
	argument('"' + reference(vec_safe_length(outputs)) + '"');
	vec_safe_push(outputs, operand(std::string("=") + constraint, object));
	memory_input = operand(constraint, unshare_expr(object));
}

tree site::output(const char *constraint)
{
	tree word = make_ssa_name(unsigned_type_node);

	argument(reference(vec_safe_length(outputs)));
	vec_safe_push(outputs, operand(std::string("=&") + constraint, word));
	return word;
}

void site::output_again()
{
	argument(reference(outputs->length() - 1));
}

void site::input(const char *constraint, tree value, const char *modifier)
{
	argument(reference(vec_safe_length(outputs) + vec_safe_length(inputs), modifier));
	vec_safe_push(inputs, operand(constraint, value));
}

tree site::fixed_output(const char *constraint, const char *register_name)
{
	tree variable = variable_in(register_name);

	checks += check(vec_safe_length(outputs), register_name);
	vec_safe_push(outputs, operand(std::string("=&") + constraint, variable));
	return variable;
}

tree site::fixed_input(const char *register_name)
{
	tree variable = variable_in(register_name);

	checks += check(vec_safe_length(outputs) + vec_safe_length(inputs), register_name);
	vec_safe_push(inputs, operand("r", variable));
	return variable;
}

void site::clobber(const char *what)
{
	if (what)
		vec_safe_push(clobbers, build_tree_list(NULL_TREE, string(what)));
}

gasm *site::finish(unsigned int instructions)
{
	/* The compiler counts lines. */
	text = checks + text;
	text.append(instructions - 1, '\n');
	if (memory_input)
		vec_safe_push(inputs, memory_input);

	gasm *statement = gimple_build_asm_vec(text.c_str(), inputs, outputs, clobbers, nullptr);

	gimple_asm_set_volatile(statement, true);
	/* Or the optimiser would count those lines too, and not copy a site to spare a branch. */
	gimple_asm_set_inline(statement, true);
	for (tree each : outputs) {
		if (TREE_CODE(TREE_VALUE(each)) == SSA_NAME)
			SSA_NAME_DEF_STMT(TREE_VALUE(each)) = statement;
	}
	return statement;
}

gasm *barrier()
{
	vec<tree, va_gc> *clobbers = nullptr;

	vec_safe_push(clobbers, build_tree_list(NULL_TREE, string("memory")));

	gasm *statement = gimple_build_asm_vec("", nullptr, nullptr, clobbers, nullptr);

	gimple_asm_set_volatile(statement, true);
	return statement;
}
