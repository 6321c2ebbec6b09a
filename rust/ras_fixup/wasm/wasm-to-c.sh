#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# usage: wasm-to-c.sh WASM2C MODULE.wasm > OUTPUT.c
#
# Keeps the functions of wasm2c's output and drops its runtime. Imports become
# plain calls or tests of Kconfig options, and exports get back their own names.
# Fails if a function needs more than runtime.h gives: memory, a stack, a table,
# a global or a trap.

set -e
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
$1 --module-name=ras -o "$work/core.c" "$2"

awk '
function fail(why) {
	print "error: the core needs a WebAssembly runtime: " why >"/dev/stderr"
	failed = 1
	exit 1
}

# Sets type, name, parameters and arguments from a prototype, less its instance.
function parse(line, prefix,    words, count, i) {
	count = split(line, words, /[(,)] */)
	type = $1
	name = substr(words[1], index(words[1], prefix) + length(prefix))
	parameters = count > 3 ? "" : "void"
	arguments = ""
	for (i = 3; i < count; i++) {
		parameters = parameters (i > 3 ? ", " : "") words[i] " a" i
		arguments = arguments ", a" i
	}
}

BEGIN { print "/* Generated from the Rust core. */\n#include \"runtime.h\"" }

FILENAME ~ /\.h$/ && /^(u32|u64|void) w2c_env_/ {
	parse($0, "w2c_env_")
	if (name ~ /^CONFIG_/) {
		print "#define w2c_env_" name "(env) IS_ENABLED(" name ")"
		next
	}
	if (name !~ /^ras_host_/)
		fail("it calls " name)
	if (name !~ /^ras_host_(read|read_indexed|write)$/)
		print type " " name "(" parameters ");"
	print "#define w2c_env_" name "(env, ...) " name "(__VA_ARGS__)"
}

FILENAME ~ /\.h$/ && /^(u32|u64|void) w2c_ras_ras_core_/ {
	parse($0, "w2c_ras_")
	print "static " $0
	print type " " name "(" parameters ");"
	print type " " name "(" parameters ") { return w2c_ras_" name "(NULL" arguments "); }"
}

FILENAME ~ /\.h$/ { next }
/^#if WASM_RT_USE_SEGUE/, /^#endif/ { next }
/^static (u32|u64|void) w2c_ras_.*;$/ { print }
/^(static )?(u32|u64|void) w2c_ras_.*[{]$/ { copying = 1; sub(/^(static )?/, "static ") }
# What rustc left out of line stays so.
/^static .*[{]$/ && !/w2c_ras_ras_core_/ { sub(/^static/, "static noinline") }
copying && /TRAP|instance->w2c_([^e]|e[^n])/ { fail($0) }
copying { print }
/^}/ { copying = 0 }
END { exit failed }
' "$work/core.h" "$work/core.c"
