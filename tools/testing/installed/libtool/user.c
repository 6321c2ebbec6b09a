// SPDX-License-Identifier: GPL-2.0
int count_up(void);

int main(void)
{
	return count_up() != 1;
}
