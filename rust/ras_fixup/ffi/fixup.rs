// SPDX-License-Identifier: GPL-2.0

//! The question that every hook asks.

#![cfg(CONFIG_RAS_FIXUP_SEQUENCES)]

use super::tables;
use super::thread;
use crate::bindings;
use crate::decisions::fixup::{self, Event, Space};
use crate::decisions::kuser::Helper;
use crate::decisions::range::{self, Range};
use crate::decisions::tables::Slot;
use crate::decisions::types::Address;

/// # Invariants
///
/// The pointers in both are null, or lead to what is valid and stays unchanged for `'a`.
struct KernelSpace<'a> {
    arch: &'a bindings::ras_arch,
    lists: &'a bindings::ras_lists,
}

impl Space for KernelSpace<'_> {
    fn instruction_size(&self) -> u32 {
        self.arch.instruction_size
    }

    fn has_gusa(&self) -> bool {
        self.arch.has_gusa != 0
    }

    fn helpers(&self) -> impl Iterator<Item = Helper> {
        // SAFETY: By the type invariants.
        let helpers = (self.arch.kuser.iter()).filter_map(|helper| unsafe { helper.as_ref() });
        helpers.map(|helper| Helper {
            load: Address(helper.load),
            store: Address(helper.store),
        })
    }

    fn slots(&self) -> &[impl Slot] {
        // SAFETY: By the type invariants.
        unsafe { tables::list_at(self.lists.tables) }.slots
    }

    fn ranges(&self) -> &[Range] {
        range::installed(&self.lists.ranges)
    }
}

fn event_of(event: bindings::ras_event) -> Option<Event> {
    Some(match event {
        bindings::ras_event_RAS_EVENT_INTERRUPT => Event::Interrupt,
        bindings::ras_event_RAS_EVENT_FAULT => Event::Fault,
        bindings::ras_event_RAS_EVENT_RESCHED => Event::Resched,
        bindings::ras_event_RAS_EVENT_SIGNAL => Event::Signal,
        bindings::ras_event_RAS_EVENT_WORK => Event::Work,
        bindings::ras_event_RAS_EVENT_MISALIGNED => Event::Misaligned,
        bindings::ras_event_RAS_EVENT_EMULATE => Event::Emulate,
        bindings::ras_event_RAS_EVENT_EMULATE_LOAD => Event::EmulateLoad,
        bindings::ras_event_RAS_EVENT_EMULATE_STORE => Event::EmulateStore,
        bindings::ras_event_RAS_EVENT_OUT_OF_LINE => Event::OutOfLine,
        _ => return None,
    })
}

/// Decides what to do about an event.
///
/// # Safety
///
/// `thread` must be valid and the caller's own. `arch` and `lists` must be valid, with all that
/// they lead to, and stay unchanged during the call.
#[no_mangle]
unsafe extern "C" fn ras_core_decide(
    thread: *mut bindings::ras_thread,
    event: bindings::ras_event,
    arch: *const bindings::ras_arch,
    lists: *const bindings::ras_lists,
) -> bindings::ras_action {
    let Some(event) = event_of(event) else {
        return bindings::ras_action_RAS_ACTION_NONE;
    };
    // SAFETY: By the safety requirements.
    let (thread, arch, lists) = unsafe { (&mut *thread, &*arch, &*lists) };
    // INVARIANT: By the safety requirements.
    let space = KernelSpace { arch, lists };
    let action = fixup::decide(event, thread::read(thread), &space);
    thread::answer(thread, action)
}
check_signature!(ras_core_decide(_, _, _, _));
