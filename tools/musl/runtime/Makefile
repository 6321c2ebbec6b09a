# SPDX-License-Identifier: GPL-2.0
# Build libgcc and the crt files for MIPS I from GCC's source.
#
# libgcc's own build needs a configured and half-built compiler beside it.
# The headers in include/ stand in for that, which saves many minutes. The
# unwinder is left out: C on musl has no use for it.
#
#	make -f THIS_FILE GCC_SOURCE=... CC=... AR=...

here := $(dir $(lastword $(MAKEFILE_LIST)))
libgcc := $(GCC_SOURCE)/libgcc

CFLAGS := -O2 -fbuilding-libgcc -fno-stack-protector \
	-I$(here)include -I$(libgcc) -I$(libgcc)/config/mips \
	-I$(GCC_SOURCE)/gcc -I$(GCC_SOURCE)/include

# libgcc2.c holds many functions; -DL_<name> selects one.
integer := muldi3 negdi2 lshrdi3 ashldi3 ashrdi3 cmpdi2 ucmpdi2 \
	divdi3 moddi3 divmoddi4 udivdi3 umoddi3 udivmoddi4
trapping := $(foreach m,si di,absv$(m)2 addv$(m)3 subv$(m)3 mulv$(m)3 negv$(m)2)
bits := clz popcount_tab $(foreach m,si di, \
	$(patsubst %,%$(m)2,ffs clz ctz popcount parity bswap clrsb))
complex := powisf2 powidf2 mulsc3 muldc3 divsc3 divdc3
libgcc2 := $(patsubst %,_%.o,$(integer) $(trapping) $(bits) $(complex))

soft_float := extendsfdf2.o truncdfsf2.o $(foreach f,sf df, \
	$(patsubst %,%$(f)3.o,add sub mul div) \
	$(patsubst %,%$(f)2.o,neg eq ge le unord) \
	$(foreach i,si di,fix$(f)$(i).o fixuns$(f)$(i).o \
		float$(i)$(f).o floatun$(i)$(f).o))

all: libgcc.a crtbeginT.o crtend.o

libgcc.a: $(libgcc2) $(soft_float)
	$(AR) rcs $@ $^

$(libgcc2): %.o: $(libgcc)/libgcc2.c
	$(CC) $(CFLAGS) -DIN_LIBGCC2 -DL$* -c -o $@ $<

$(soft_float): %.o: $(libgcc)/soft-fp/%.c
	$(CC) $(CFLAGS) -c -o $@ $<

crtbeginT.o: CFLAGS += -DCRT_BEGIN -DCRTSTUFFT_O
crtend.o: CFLAGS += -DCRT_END
crtbeginT.o crtend.o: $(libgcc)/crtstuff.c
	$(CC) $(CFLAGS) -fno-toplevel-reorder -fno-inline -c -o $@ $<

.PHONY: all
.DELETE_ON_ERROR:
