// SPDX-License-Identifier: GPL-2.0
package main

// #cgo pkg-config: PACKAGE
// static unsigned long long count;
// static int add(void) { return __atomic_add_fetch(&count, 2, __ATOMIC_SEQ_CST); }
import "C"

func main() {
	if C.add() != 2 {
		panic("it did not add")
	}
}
