// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The GCC plugin of ras-inline, which makes atomic operations into sites. See docs/inline.rst. */
#include "assembly.h"
#include "lower.h"
#include "plugin-version.h"

int plugin_is_GPL_compatible;

namespace {

const pass_data SITES = {
	GIMPLE_PASS, "ras_sites", OPTGROUP_NONE, TV_NONE, PROP_cfg | PROP_ssa,
};

struct sites_pass : gimple_opt_pass {
	sites_pass() : gimple_opt_pass(SITES, g)
	{
	}

	unsigned int execute(function *fun) override
	{
		const instruction_set *set = current_instruction_set();
		std::vector<gcall *> calls;
		basic_block block;
		operation op;

		FOR_EACH_BB_FN(block, fun) {
			/* Backwards, so that splitting a long block moves few statements. */
			for (auto at = gsi_last_bb(block); set && !gsi_end_p(at); gsi_prev(&at)) {
				gcall *call = dyn_cast<gcall *>(gsi_stmt(at));

				if (call && recognise(call, &op))
					calls.push_back(call);
			}
		}
		if (calls.empty())
			return 0;

		for (gcall *call : calls) {
			recognise(call, &op);
			note_operation(op);
			lower(call, op, *set);
		}
		free_dominance_info(CDI_DOMINATORS);
		mark_virtual_operands_for_renaming(fun);
		return TODO_update_ssa_only_virtuals | TODO_update_address_taken;
	}
};

bool is_named(tree declaration, const char *name)
{
	return DECL_P(declaration) && DECL_NAME(declaration) &&
	       id_equal(DECL_NAME(declaration), name);
}

const pass_data ALWAYS_THREADED = {
	GIMPLE_PASS, "ras_threaded", OPTGROUP_NONE, TV_NONE, PROP_cfg,
};

/*
 * Before it counts a reference, libstdc++ asks whether the process has one thread.
 * The question costs more than a site does, and "perhaps not" is always a right answer.
 */
struct always_threaded_pass : gimple_opt_pass {
	always_threaded_pass() : gimple_opt_pass(ALWAYS_THREADED, g)
	{
	}

	bool gate(function *fun) override
	{
		return is_named(fun->decl, "__is_single_threaded");
	}

	unsigned int execute(function *fun) override
	{
		basic_block block;

		FOR_EACH_BB_FN(block, fun) {
			for (auto at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at)) {
				gimple *statement = gsi_stmt(at);
				tree read = gimple_assign_single_p(statement) ?
					    gimple_assign_rhs1(statement) : NULL_TREE;

				if (read && is_named(read, "__libc_single_threaded"))
					gimple_assign_set_rhs_from_tree(&at, build_zero_cst(TREE_TYPE(read)));
			}
		}
		return 0;
	}
};

void add_pass(const plugin_name_args *plugin, opt_pass *pass, const char *after)
{
	register_pass_info place = { pass, after, 1, PASS_POS_INSERT_AFTER };

	register_callback(plugin->base_name, PLUGIN_PASS_MANAGER_SETUP, nullptr, &place);
}

} /* namespace */

int plugin_init(plugin_name_args *plugin, plugin_gcc_version *version)
{
	/* The compiler's own atomics are slower, but as exact. Its functions may differ from ours. */
	if (!plugin_default_version_check(version, &gcc_version)) {
		fprintf(stderr, "note: %s is for another GCC (%s), so atomics will not be inline\n",
			plugin->full_name, gcc_version.basever);
		return 0;
	}
	add_pass(plugin, new always_threaded_pass, "cfg");
	/*
	 * Inlining is over by then, so each function has its final instruction set. The
	 * optimisations that follow can still tidy up, and the pass runs without them too.
	 */
	add_pass(plugin, new sites_pass, "ehdisp");
	watch_assembly();
	return 0;
}
