# SPDX-License-Identifier: GPL-2.0
#
# Reads wasm2wat's listing of the core. Fails if it needs more than runtime.h
# gives, and else prints how many bytes of stack its deepest call takes.

function fail(why) {
	print "error: the core cannot run without a WebAssembly runtime: " why >"/dev/stderr"
	failed = 1
	exit 1
}

function depth(caller,    count, callee, i, below, most) {
	if (caller in visiting)
		fail("it is recursive")
	visiting[caller]
	count = split(calls[caller], callee, " ")
	for (i = 1; i <= count; i++) {
		below = depth(callee[i])
		most = below > most ? below : most
	}
	delete visiting[caller]
	return frame[caller] + most
}

$1 == "(import" && $3 !~ /^"ras_host_/	{ fail("it calls " $3) }
$1 == "(data"				{ fail("it has static data") }
$1 ~ /^call_indirect/			{ fail("it calls through a pointer") }
/ align=[12]/				{ fail("it makes a misaligned access") }

$1 == "(func" {
	function_number = $2
	gsub(/[^0-9]/, "", function_number)
	frame[function_number] = 0
}

$1 == "call" { calls[function_number] = calls[function_number] " " ($2 + 0) }

# A function takes its frame by subtracting a constant from the stack pointer.
$1 == "global.get" {
	getline
	size = $1 == "i32.const" ? $2 : -1
	getline
	if (size < 0 || $1 != "i32.sub")
		fail("a frame has no fixed size")
	frame[function_number] += size
}

END {
	if (failed)
		exit 1
	for (number in frame)
		numbers = numbers " " number
	calls["all"] = numbers
	print depth("all")
}
