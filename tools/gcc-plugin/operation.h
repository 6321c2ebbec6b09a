/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What a call of an atomic builtin asks for, whichever way it is spelled. */
#ifndef RAS_OPERATION_H
#define RAS_OPERATION_H

#include "gcc.h"

enum class kind { fence, load, store, exchange, update, compare };

/* What the call returns. */
enum class result { old_value, new_value, was_set, matched, old_and_matched };

struct arithmetic {
	/* As RAS_UPDATE takes it. */
	const char *name;
	/* The operation that leads from the new value back to the old, or ERROR_MARK. */
	tree_code inverse;
};

struct operation {
	kind what;
	result returns;
	unsigned int size;
	tree address;
	/* What is stored, or the operand of an update. */
	tree value;
	const arithmetic *by;
	/* A comparison has one of these. A mismatch writes the old value through the second. */
	tree expected;
	tree expected_address;
	/* The compiler may move other accesses across it. */
	bool relaxed;
};

/* False for any other call, and for objects of more than eight bytes. */
bool recognise(const gcall *call, operation *found);

#endif /* RAS_OPERATION_H */
