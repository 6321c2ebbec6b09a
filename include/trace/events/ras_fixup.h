/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM ras_fixup

#if !defined(_TRACE_RAS_FIXUP_H) || defined(TRACE_HEADER_MULTI_READ)
#define _TRACE_RAS_FIXUP_H

#include <linux/tracepoint.h>

TRACE_EVENT(ras_restart,

	TP_PROTO(const char *scheme, const char *event, unsigned long old_pc,
		 unsigned long new_pc),

	TP_ARGS(scheme, event, old_pc, new_pc),

	TP_STRUCT__entry(
		__string(scheme, scheme)
		__string(event, event)
		__field(unsigned long, old_pc)
		__field(unsigned long, new_pc)
	),

	TP_fast_assign(
		__assign_str(scheme);
		__assign_str(event);
		__entry->old_pc = old_pc;
		__entry->new_pc = new_pc;
	),

	TP_printk("scheme=%s event=%s old_pc=0x%08lx new_pc=0x%08lx",
		  __get_str(scheme), __get_str(event), __entry->old_pc,
		  __entry->new_pc)
);

#ifdef CONFIG_RAS_FIXUP_DEBUG
/* Every event, in a sequence or not, before any rewind. */
TRACE_EVENT(ras_event,

	TP_PROTO(const char *event, unsigned long pc),

	TP_ARGS(event, pc),

	TP_STRUCT__entry(
		__string(event, event)
		__field(unsigned long, pc)
	),

	TP_fast_assign(
		__assign_str(event);
		__entry->pc = pc;
	),

	TP_printk("event=%s pc=0x%08lx", __get_str(event), __entry->pc)
);
#endif

#endif /* _TRACE_RAS_FIXUP_H */

#include <trace/define_trace.h>
