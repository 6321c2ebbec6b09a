/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* An asm statement that uses one macro of libras's arch/sites.inc. */
#ifndef RAS_SITE_H
#define RAS_SITE_H

#include "gcc.h"

/* Give the macro's arguments in its order, with the outputs before the inputs. */
class site {
public:
	explicit site(const char *macro);

	void argument(const std::string &text);
	/* Reads and writes it. */
	void memory(const char *constraint, tree object);
	/* Gives a new word, whose register is none of the inputs'. */
	tree output(const char *constraint);
	/* The last output is the next argument too. */
	void output_again();
	void input(const char *constraint, tree value, const char *modifier = "");

	/* The macro knows these registers. Each gives the variable that stands for its own. */
	tree fixed_output(const char *constraint, const char *register_name);
	tree fixed_input(const char *register_name);

	/* Does nothing for nullptr. */
	void clobber(const char *what);

	/* The compiler lays out branches and constants by the most @instructions there may be. */
	gasm *finish(unsigned int instructions);

private:
	std::string text, checks;
	vec<tree, va_gc> *outputs = nullptr, *inputs = nullptr, *clobbers = nullptr;
	tree memory_input = nullptr;
};

/* Keeps the compiler from moving any access across it. */
gasm *barrier();

#endif /* RAS_SITE_H */
