# SPDX-License-Identifier: GPL-2.0
# Builds a program in the current directory from its upstream source.
# make -B -f applications.mk PROGRAM SOURCE=dir CC=compiler [FLAGS=flags]
#
# Only ccache can tell whether the flags or libras's headers change an object, hence -B.

export CCACHE_COMPILERCHECK := content

VPATH := $(SOURCE) $(SOURCE)/src $(SOURCE)/tests

# Without its random seeds, every run does the same work.
lua: CFLAGS := -O2 -DLUA_USE_POSIX '-Dluai_makeseed(L)=0' '-Dl_randomizePivot()=0'
lua: $(patsubst %.c,%.o,$(filter-out luac.c,$(notdir $(wildcard $(SOURCE)/src/*.c))))

# -O2 would take twice as long to compile.
sqlite3: CFLAGS := -O1 -DSQLITE_OMIT_LOAD_EXTENSION
sqlite3: sqlite3.o shell.o

test_malloc: CFLAGS := -O2 -I$(SOURCE)/src -DHAVE_MMAP -DN_REVERSALS=20
test_malloc: test_malloc.o atomic_ops.o atomic_ops_stack.o atomic_ops_malloc.o

lua sqlite3 test_malloc:
	$(CC) -static -pthread -s -o $@ $^ $(FLAGS) -lm

%.o: %.c
	ccache $(CC) -pthread $(CFLAGS) $(FLAGS) -c -o $@ $<
