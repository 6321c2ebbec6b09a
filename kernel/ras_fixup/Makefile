# SPDX-License-Identifier: GPL-2.0

obj-y					+= ras_fixup.o
ras_fixup-y				:= errno.o prctl.o
ras_fixup-y				+= counters.o
ras_fixup-y				+= ucas.o ucas_steps.o
ras_fixup-$(CONFIG_RAS_FIXUP_GATE)	+= gate.o
ras_fixup-$(CONFIG_RAS_FIXUP_SEQUENCES)	+= hooks.o
ras_fixup-$(CONFIG_RAS_FIXUP_SEQUENCES)	+= mm.o ranges.o space.o
ras_fixup-$(CONFIG_RAS_FIXUP_SEQUENCES)	+= tracer.o
ras_fixup-$(CONFIG_RAS_FIXUP_SITES)	+= table.o table_list.o
ras_fixup-$(CONFIG_RAS_FIXUP_SITES)	+= exec.o
ras_fixup-$(CONFIG_RAS_FIXUP_TWO_STORES) += undo.o
ras_fixup-$(CONFIG_RAS_FIXUP_TST)	+= address_error.o tst.o
ras_fixup-$(CONFIG_RAS_FIXUP_THREAD_POINTER) += thread_pointer.o
ras_fixup-$(CONFIG_RAS_FIXUP_DEBUG)	+= debug.o
obj-$(CONFIG_RAS_FIXUP_KUNIT_TEST)	+= ucas_kunit.o

# These machines are short of memory, and only the hooks are in a hurry.
ccflags-y += -Os
CFLAGS_REMOVE_hooks.o := $(if $(CONFIG_CC_OPTIMIZE_FOR_SIZE),,-Os)
