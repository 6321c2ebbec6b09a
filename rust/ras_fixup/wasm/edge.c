// SPDX-License-Identifier: GPL-2.0
/*
 * The core's generated C, behind the prototypes of <linux/ras_core.h>. To
 * WebAssembly every pointer is a number. What a configuration does not call is
 * static, and so leaves no code.
 */
#include <linux/align.h>
#include <linux/build_bug.h>
#include <linux/ras_core.h>

#include "runtime.h"

#define w2c_env_ras_host_acquire(op)		ras_host_acquire((void *)(op))
#define w2c_env_ras_host_release(op, tier)	ras_host_release((void *)(op), tier)
#define w2c_env_ras_host_fault_in(op)		ras_host_fault_in((void *)(op))
#define w2c_env_ras_host_native(op)		ras_host_native((void *)(op))
#define w2c_env_ras_host_enter_and_load(op)	ras_host_enter_and_load((void *)(op))
#define w2c_env_ras_host_store_and_leave(op, yes) ras_host_store_and_leave((void *)(op), yes)
#define w2c_env_ras_host_close_gate		ras_host_close_gate
#define w2c_env_ras_host_open_gate		ras_host_open_gate
#define w2c_env_ras_host_cond_resched		ras_host_cond_resched
#define w2c_env_ras_host_is_tst_page		ras_host_is_tst_page

#include "ras_core_wasm.c"

#define STACK_ALIGNMENT	16

/* This lies on the kernel's stack, in interrupts too. */
static_assert(RAS_WASM_STACK_SIZE <= 256);

#define CALL(name, ...) ({								\
	u8 stack[RAS_WASM_STACK_SIZE + STACK_ALIGNMENT] __uninitialized;		\
	struct ras_instance instance = {						\
		ALIGN_DOWN((u32)stack + sizeof(stack), STACK_ALIGNMENT)			\
	};										\
	w2c_ras_##name(&instance, __VA_ARGS__);						\
})

int ras_core_check_call(const struct ras_call *call)
{
	return CALL(ras_core_check_call, (u32)call);
}

int ras_core_ucas(struct ras_ucas_state *state, u32 user_limit, u32 size, u32 flags,
		  u64 address, u64 expected, u64 desired)
{
	return CALL(ras_core_ucas, (u32)state, user_limit, size, flags, address, expected, desired);
}

#ifdef CONFIG_RAS_FIXUP_SEQUENCES
enum ras_action ras_core_decide(struct ras_thread *thread, enum ras_event event,
				const struct ras_arch *arch, const struct ras_lists *lists)
{
	return CALL(ras_core_decide, (u32)thread, event, (u32)arch, (u32)lists);
}

int ras_core_edit_ranges(struct ras_ranges *ranges, const struct ras_call *call)
{
	return CALL(ras_core_edit_ranges, (u32)ranges, (u32)call);
}
#endif

#ifdef CONFIG_RAS_FIXUP_SITES
int ras_core_resolve_sites(struct ras_site_copy *site, u32 count, u32 records, u32 user_limit,
			   struct ras_span *span)
{
	return CALL(ras_core_resolve_sites, (u32)site, count, records, user_limit, (u32)span);
}

int ras_core_place_table(const struct ras_table_list *list, const struct ras_slot *slot)
{
	return CALL(ras_core_place_table, (u32)list, (u32)slot);
}

int ras_core_find_table(const struct ras_table_list *list, u32 address)
{
	return CALL(ras_core_find_table, (u32)list, address);
}

bool ras_core_next_loss(const struct ras_table_list *list, u32 start, u32 len,
			struct ras_loss *loss)
{
	return CALL(ras_core_next_loss, (u32)list, start, len, (u32)loss);
}

int ras_core_next_notes(const struct ras_segment *segment, u32 segments)
{
	return CALL(ras_core_next_notes, (u32)segment, segments);
}

int ras_core_read_notes(struct ras_file *file, const u32 *notes, u32 words)
{
	return CALL(ras_core_read_notes, (u32)file, (u32)notes, words);
}

int ras_core_check_loaded(const struct ras_file *file, u32 start, u32 len)
{
	return CALL(ras_core_check_loaded, (u32)file, start, len);
}
#endif

#ifdef CONFIG_RAS_FIXUP_TST
enum ras_action ras_core_address_error(struct ras_thread *thread, struct ras_address_error *error)
{
	return CALL(ras_core_address_error, (u32)thread, (u32)error);
}

int ras_core_tst_open(bool for_writing)
{
	return CALL(ras_core_tst_open, for_writing);
}

int ras_core_tst_mmap(u32 address, u32 pages, u32 first_page)
{
	return CALL(ras_core_tst_mmap, address, pages, first_page);
}
#endif

#ifdef CONFIG_RAS_FIXUP_THREAD_POINTER
int ras_core_place_thread_pointer(bool occupied, bool by_the_page)
{
	return CALL(ras_core_place_thread_pointer, occupied, by_the_page);
}
#endif
