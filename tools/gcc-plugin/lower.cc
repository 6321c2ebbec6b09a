// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What takes the place of an atomic operation. With one CPU, a load or a store of
 * up to a word is atomic as it is, and only the compiler can reorder anything.
 */
#include "lower.h"
#include "site.h"

namespace {

/* The longest sequences, with every delay filled by a nop. */
const unsigned int NARROW_INSTRUCTIONS = 7;
const unsigned int WIDE_INSTRUCTIONS = 11;

/* Eight bytes as two words, in the order of memory. */
struct words {
	tree first, second;
};

class lowering {
public:
	lowering(gcall *call, const operation &op, const instruction_set &set)
		: call(call), op(op), set(set), location(gimple_location(call)),
		  type(build_nonstandard_integer_type(MAX(op.size, 1) * BITS_PER_UNIT, true))
	{
	}

	void run();

private:
	gcall *const call;
	const operation &op;
	const instruction_set &set;
	const location_t location;
	/* The object's, as an unsigned integer. */
	const tree type;

	/* The one statement that touches the object, and so may trap, and those round it. */
	gimple_seq before = nullptr;
	gimple *access = nullptr;
	gimple_seq after = nullptr;

	/* What the sequence has found out, as far as the operation has them. */
	tree old_value = nullptr, new_value = nullptr, matched = nullptr;

	gimple_seq *code()
	{
		return access ? &after : &before;
	}

	void emit(gimple *statement)
	{
		gimple_set_location(statement, location);
		gimple_seq_add_stmt_without_update(code(), statement);
	}

	tree convert(tree to, tree value)
	{
		return gimple_convert(code(), location, to, value);
	}

	tree word(tree value)
	{
		return convert(unsigned_type_node, value);
	}

	tree compute(tree_code how, tree result_type, tree a, tree b)
	{
		return gimple_build(code(), location, how, result_type, a, b);
	}

	tree read(tree place)
	{
		tree value = make_ssa_name(TYPE_MAIN_VARIANT(TREE_TYPE(place)));

		emit(gimple_build_assign(value, place));
		return value;
	}

	tree object() const;
	tree expected_object() const;
	tree expected();
	words split(tree value);
	tree join(words value);
	void finish(site &sequence, unsigned int instructions);

	void plain_access();
	void narrow_update();
	void narrow_exchange();
	void narrow_compare();
	void wide_load();
	void two_stores();
	tree call_result(tree result_type);
	void replace_call();
};

/* Any memory may be at @address, whatever the program thinks its type is. */
tree memory_at(tree address, tree type)
{
	tree aliases_all = build_pointer_type_for_mode(char_type_node, ptr_mode, true);

	return fold_build2(MEM_REF, type, unshare_expr(address), build_int_cst(aliases_all, 0));
}

tree lowering::object() const
{
	tree place = memory_at(op.address, build_qualified_type(type, TYPE_QUAL_VOLATILE));

	TREE_THIS_VOLATILE(place) = true;
	return place;
}

tree lowering::expected_object() const
{
	/* A struct of a pointer and a tag is aligned only as a word is. */
	const unsigned int alignment = MIN(TYPE_ALIGN(type), BITS_PER_WORD);
	tree place = memory_at(op.expected_address, build_aligned_type(type, alignment));

	TREE_THIS_NOTRAP(place) = true;
	return place;
}

tree lowering::expected()
{
	return convert(type, op.expected ? op.expected : read(expected_object()));
}

words lowering::split(tree value)
{
	tree whole = convert(type, value);
	tree low = word(whole);
	tree high = word(compute(RSHIFT_EXPR, type, whole, build_int_cst(integer_type_node, 32)));

	return BYTES_BIG_ENDIAN ? words{ high, low } : words{ low, high };
}

tree lowering::join(words value)
{
	tree low = convert(type, BYTES_BIG_ENDIAN ? value.second : value.first);
	tree high = convert(type, BYTES_BIG_ENDIAN ? value.first : value.second);

	high = compute(LSHIFT_EXPR, type, high, build_int_cst(integer_type_node, 32));
	return compute(BIT_IOR_EXPR, type, high, low);
}

void lowering::finish(site &sequence, unsigned int instructions)
{
	/* A sequence for eight bytes names only their address. */
	if (!op.relaxed || op.size == 8)
		sequence.clobber("memory");
	access = sequence.finish(instructions);
}

void lowering::plain_access()
{
	if (!op.relaxed)
		emit(barrier());
	if (op.what == kind::load) {
		old_value = make_ssa_name(type);
		access = gimple_build_assign(old_value, object());
	} else {
		access = gimple_build_assign(object(), convert(type, op.value));
	}
	if (!op.relaxed)
		emit(barrier());
}

void lowering::narrow_update()
{
	const bool wants_old = gimple_call_lhs(call) && op.returns == result::old_value;
	/* Working the old value out afterwards spares a copy, and is free if it goes unused. */
	const bool infers_old = wants_old && set.adds_in_place && op.by->inverse != ERROR_MARK;
	tree operand = word(op.value);
	site sequence("RAS_UPDATE");

	sequence.argument(std::to_string(op.size));
	sequence.argument(op.by->name);
	sequence.memory(op.size < 4 ? set.narrow_memory : set.word_memory, object());
	if (wants_old && !infers_old) {
		old_value = sequence.output(set.any_register);
		new_value = sequence.output(set.any_register);
	} else {
		new_value = sequence.output(set.any_register);
		sequence.output_again();
	}
	sequence.input(operand_constraint(*op.by), operand);
	sequence.clobber(set.update_flags);
	finish(sequence, NARROW_INSTRUCTIONS);
	if (infers_old)
		old_value = compute(op.by->inverse, unsigned_type_node, new_value, operand);
}

void lowering::narrow_exchange()
{
	site sequence("RAS_EXCHANGE");

	sequence.argument(std::to_string(op.size));
	sequence.memory(op.size < 4 ? set.narrow_memory : set.word_memory, object());
	old_value = sequence.output(set.any_register);
	sequence.input(set.value, word(op.value), set.modifier);
	finish(sequence, NARROW_INSTRUCTIONS);
}

void lowering::narrow_compare()
{
	tree as_loaded = set.loads_extend_sign ? signed_type_for(type) : type;
	tree wanted = word(convert(as_loaded, expected()));
	site sequence("RAS_COMPARE");

	sequence.argument(std::to_string(op.size));
	sequence.memory(op.size < 4 ? set.narrow_memory : set.word_memory, object());
	old_value = sequence.output(set.any_register);
	sequence.input(set.expected, wanted, set.modifier);
	sequence.input(set.value, word(op.value), set.modifier);
	sequence.clobber(set.flags);
	finish(sequence, NARROW_INSTRUCTIONS);
	matched = compute(EQ_EXPR, boolean_type_node, old_value, wanted);
}

void lowering::wide_load()
{
	site sequence("RAS_LOAD_8");
	words old;

	old.first = sequence.output(set.any_register);
	old.second = sequence.output(set.any_register);
	sequence.input(set.any_register, op.address);
	finish(sequence, NARROW_INSTRUCTIONS);
	old_value = join(old);
}

void lowering::two_stores()
{
	const bool updates = op.what == kind::update, compares = op.what == kind::compare;
	words value = split(op.value), wanted = {}, old = {}, updated = {};
	site sequence(updates ? "RAS_UPDATE_8" : compares ? "RAS_COMPARE_8" :
		      op.what == kind::exchange ? "RAS_EXCHANGE_8" : "RAS_STORE_8");
	tree old_word = sequence.fixed_output(set.old_word, set.old_word_register);

	if (updates)
		sequence.argument(op.by->name);
	if (op.what != kind::store)
		old.second = sequence.output(set.any_register);
	if (updates) {
		updated.first = sequence.output(set.any_register);
		updated.second = sequence.output(set.any_register);
		sequence.output(set.any_register);
	}
	if (compares) {
		wanted = split(expected());
		sequence.input(set.any_register, wanted.first);
		sequence.input(set.any_register, wanted.second);
	}
	sequence.input(set.any_register, value.first);
	sequence.input(set.any_register, value.second);
	sequence.clobber(updates || compares ? set.flags : nullptr);
	/* Last, as whatever came after it could use the register. */
	emit(gimple_build_assign(sequence.fixed_input(set.address_register), word(op.address)));
	finish(sequence, WIDE_INSTRUCTIONS);
	if (op.what == kind::store)
		return;

	old.first = read(old_word);
	old_value = join(old);
	if (updates)
		new_value = join(updated);
	if (compares)
		matched = compute(BIT_AND_EXPR, boolean_type_node,
				  compute(EQ_EXPR, boolean_type_node, old.first, wanted.first),
				  compute(EQ_EXPR, boolean_type_node, old.second, wanted.second));
}

tree lowering::call_result(tree result_type)
{
	switch (op.returns) {
	case result::old_value:
		return convert(result_type, old_value);
	case result::new_value:
		return convert(result_type, new_value);
	case result::was_set:
		return compute(NE_EXPR, result_type, convert(type, old_value), build_zero_cst(type));
	case result::matched:
		return convert(result_type, matched);
	case result::old_and_matched:
		return compute(COMPLEX_EXPR, result_type,
			       convert(TREE_TYPE(result_type), old_value),
			       convert(TREE_TYPE(result_type), matched));
	}
	gcc_unreachable();
}

void lowering::replace_call()
{
	tree found = op.expected_address ? convert(type, old_value) : NULL_TREE;
	gimple_stmt_iterator at = gsi_for_stmt(call);
	basic_block block = gimple_bb(call);
	const bool may_throw = stmt_ends_bb_p(call);
	tree memory_state = gimple_vdef(call);

	gsi_insert_seq_before(&at, before, GSI_SAME_STMT);
	unlink_stmt_vdef(call);
	gimple_call_set_lhs(call, NULL_TREE);
	gimple_set_location(access, location);
	gsi_replace(&at, access, true);
	if (memory_state)
		release_ssa_name(memory_state);

	if (may_throw)
		at = gsi_start_bb(split_edge(find_fallthru_edge(block->succs)));
	gsi_insert_seq_after(&at, after, GSI_CONTINUE_LINKING);
	if (may_throw)
		gimple_purge_dead_eh_edges(block);

	/* After a match, the expected value's place may already be another thread's. */
	if (found) {
		gcond *differs = gimple_build_cond(EQ_EXPR, matched, boolean_false_node, NULL_TREE,
						   NULL_TREE);
		gimple *report = gimple_build_assign(expected_object(), found);

		at = gsi_start_bb(insert_cond_bb(gsi_bb(at), gsi_stmt(at), differs,
						 profile_probability::unlikely()));
		gimple_set_location(report, location);
		gsi_insert_after(&at, report, GSI_NEW_STMT);
	}
}

void lowering::run()
{
	if (op.what == kind::fence)
		access = op.relaxed ? gimple_build_nop() : barrier();
	else if (op.size == 8 && op.what == kind::load)
		wide_load();
	else if (op.size == 8)
		two_stores();
	else if (op.what == kind::update)
		narrow_update();
	else if (op.what == kind::exchange)
		narrow_exchange();
	else if (op.what == kind::compare)
		narrow_compare();
	else
		plain_access();

	if (tree place = gimple_call_lhs(call))
		emit(gimple_build_assign(place, call_result(TREE_TYPE(place))));
	replace_call();
}

/* GCC emits nothing for an 8-byte __sync_lock_release, so ask for a store instead. */
void leave_to_libras(gcall *call, const operation &op)
{
	if (!gimple_call_builtin_p(call, BUILT_IN_SYNC_LOCK_RELEASE_8))
		return;

	gcall *store = gimple_build_call(builtin_decl_explicit(BUILT_IN_ATOMIC_STORE_8), 3,
					 op.address, build_zero_cst(uint64_type_node),
					 build_int_cst(integer_type_node, MEMMODEL_RELEASE));
	gimple_stmt_iterator at = gsi_for_stmt(call);

	gimple_move_vops(store, call);
	gsi_replace(&at, store, true);
}

} /* namespace */

void lower(gcall *call, const operation &op, const instruction_set &set)
{
	if (op.size == 8 && set.is_compact)
		leave_to_libras(call, op);
	else if (op.what != kind::fence || !set.keeps_fences)
		lowering(call, op, set).run();
}
