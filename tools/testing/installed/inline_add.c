// SPDX-License-Identifier: GPL-2.0
/* The program for bystander.c, and the plug-in for many_plugins.c. */
#include <stdint.h>

void program_add(uint32_t *word)
{
	__atomic_fetch_add(word, 1, __ATOMIC_SEQ_CST);
}

/* Its status does not matter: the library has the last word. */
int main(void)
{
	return 1;
}
