// SPDX-License-Identifier: GPL-2.0
static _Atomic int count;

int count_up(void)
{
	return ++count;
}
