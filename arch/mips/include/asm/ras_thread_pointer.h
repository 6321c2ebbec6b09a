/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __ASM_MIPS_RAS_THREAD_POINTER_H
#define __ASM_MIPS_RAS_THREAD_POINTER_H

#include <linux/mm_types.h>
#include <linux/sched.h>

/* Call when @task is about to run in @mm, or has changed its thread pointer. */
static inline void ras_publish_thread_pointer(struct mm_struct *mm, struct task_struct *task)
{
#ifdef CONFIG_RAS_FIXUP_THREAD_POINTER
	unsigned long *word = READ_ONCE(mm->context.ras_thread_pointer);

	if (unlikely(word))
		WRITE_ONCE(*word, task_thread_info(task)->tp_value);
#endif
}

#endif /* __ASM_MIPS_RAS_THREAD_POINTER_H */
