// SPDX-License-Identifier: GPL-2.0
/* It needs a function for eight bytes and a generic one, and each must be ours. */
struct large {
	int words[3];
};

_Atomic struct large large;
_Atomic long long wide;
_Atomic int narrow;

int main(void)
{
	struct large copy = large;

	return copy.words[0] + wide++ + narrow++;
}
