# SPDX-License-Identifier: GPL-2.0

obj-y					+= ras_fixup.o
ras_fixup-y				:= counters.o prctl.o ucas.o
ras_fixup-$(CONFIG_RAS_FIXUP_GATE)	+= gate.o
ras_fixup-$(CONFIG_RAS_FIXUP_SEQUENCES)	+= hooks.o table.o
ras_fixup-$(CONFIG_RAS_FIXUP_SITES)	+= sites.o
ras_fixup-$(CONFIG_RAS_FIXUP_TWO_STORES) += undo.o
ras_fixup-$(CONFIG_RAS_FIXUP_TST)	+= tst.o
ras_fixup-$(CONFIG_RAS_FIXUP_K1_SC)	+= k1_sc.o
ras_fixup-$(CONFIG_RAS_FIXUP_THREAD_POINTER) += thread_pointer.o
ras_fixup-$(CONFIG_RAS_FIXUP_DEBUG)	+= debug.o
obj-$(CONFIG_RAS_FIXUP_KUNIT_TEST)	+= ucas_kunit.o

# These machines are short of memory.
ccflags-y += -Os
