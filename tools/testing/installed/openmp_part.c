// SPDX-License-Identifier: GPL-2.0
/* The part of openmp.c that is built without libras's flags. */
void add_without_flags(int *count)
{
#pragma omp atomic
	(*count)++;
}
