// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * By the time of our pass, the front ends have turned std::atomic, C's operators
 * and OpenMP into calls of a builtin for one size, such as __atomic_fetch_add_4.
 */
#include "operation.h"

namespace {

const arithmetic ADD = { "add", MINUS_EXPR };
const arithmetic SUB = { "sub", PLUS_EXPR };
const arithmetic XOR = { "xor", BIT_XOR_EXPR };
const arithmetic AND = { "and", ERROR_MARK };
const arithmetic OR = { "or", ERROR_MARK };
const arithmetic NAND = { "nand", ERROR_MARK };

/* The builtins for 1, 2, 4 and 8 bytes have consecutive numbers. */
struct family {
	built_in_function for_one_byte;
	kind what;
	result returns;
	const arithmetic *by;
};

#define UPDATES(op)								\
	{ BUILT_IN_ATOMIC_FETCH_##op##_1, kind::update, result::old_value, &op },	\
	{ BUILT_IN_ATOMIC_##op##_FETCH_1, kind::update, result::new_value, &op },	\
	{ BUILT_IN_SYNC_FETCH_AND_##op##_1, kind::update, result::old_value, &op },	\
	{ BUILT_IN_SYNC_##op##_AND_FETCH_1, kind::update, result::new_value, &op }

const family FAMILIES[] = {
	UPDATES(ADD), UPDATES(SUB), UPDATES(XOR), UPDATES(AND), UPDATES(OR), UPDATES(NAND),
	{ BUILT_IN_ATOMIC_LOAD_1, kind::load },
	{ BUILT_IN_ATOMIC_STORE_1, kind::store },
	{ BUILT_IN_SYNC_LOCK_RELEASE_1, kind::store },
	{ BUILT_IN_ATOMIC_EXCHANGE_1, kind::exchange },
	{ BUILT_IN_SYNC_LOCK_TEST_AND_SET_1, kind::exchange },
	{ BUILT_IN_ATOMIC_COMPARE_EXCHANGE_1, kind::compare, result::matched },
	{ BUILT_IN_SYNC_BOOL_COMPARE_AND_SWAP_1, kind::compare, result::matched },
	{ BUILT_IN_SYNC_VAL_COMPARE_AND_SWAP_1, kind::compare, result::old_value },
};

/* A __sync builtin has no argument there, and is never relaxed. */
bool is_relaxed(const gcall *call, unsigned int argument)
{
	return argument < gimple_call_num_args(call) &&
	       integer_zerop(gimple_call_arg(call, argument));
}

void read_arguments(const gcall *call, operation *found)
{
	const unsigned int count = gimple_call_num_args(call);

	found->address = gimple_call_arg(call, 0);
	if (found->what == kind::load) {
		found->relaxed = is_relaxed(call, 1);
	} else if (found->what != kind::compare) {
		found->value = count > 1 ? gimple_call_arg(call, 1) : integer_zero_node;
		found->relaxed = is_relaxed(call, 2);
	} else {
		const bool is_sync = count == 3;

		(is_sync ? found->expected : found->expected_address) = gimple_call_arg(call, 1);
		found->value = gimple_call_arg(call, 2);
		found->relaxed = is_relaxed(call, 4) && is_relaxed(call, 5);
	}
}

bool recognise_sized(const gcall *call, built_in_function code, operation *found)
{
	for (const family &each : FAMILIES) {
		const unsigned int log_size = code - each.for_one_byte;

		if (log_size <= 3) {
			*found = { each.what, each.returns, 1U << log_size };
			found->by = each.by;
			read_arguments(call, found);
			return true;
		}
	}
	return false;
}

/* The optimiser makes this of a comparison whose expected value can live in a register. */
bool recognise_internal(const gcall *call, operation *found)
{
	const unsigned int size = tree_to_uhwi(gimple_call_arg(call, 3)) & 0xff;

	*found = { kind::compare, result::old_and_matched, size, gimple_call_arg(call, 0) };
	found->expected = gimple_call_arg(call, 1);
	found->value = gimple_call_arg(call, 2);
	found->relaxed = is_relaxed(call, 4) && is_relaxed(call, 5);
	return size <= 8;
}

} /* namespace */

bool recognise(const gcall *call, operation *found)
{
	if (gimple_call_internal_p(call, IFN_ATOMIC_COMPARE_EXCHANGE))
		return recognise_internal(call, found);
	if (!gimple_call_builtin_p(call, BUILT_IN_NORMAL))
		return false;

	const built_in_function code = DECL_FUNCTION_CODE(gimple_call_fndecl(call));

	switch (code) {
	case BUILT_IN_ATOMIC_THREAD_FENCE:
	case BUILT_IN_SYNC_SYNCHRONIZE:
		*found = { kind::fence };
		found->relaxed = is_relaxed(call, 0);
		return true;
	case BUILT_IN_ATOMIC_TEST_AND_SET:
		*found = { kind::exchange, result::was_set, 1, gimple_call_arg(call, 0) };
		found->value = build_int_cst(integer_type_node, targetm.atomic_test_and_set_trueval);
		found->relaxed = is_relaxed(call, 1);
		return true;
	case BUILT_IN_ATOMIC_CLEAR:
		*found = { kind::store, result::old_value, 1, gimple_call_arg(call, 0) };
		found->value = integer_zero_node;
		found->relaxed = is_relaxed(call, 1);
		return true;
	default:
		return recognise_sized(call, code, found);
	}
}
