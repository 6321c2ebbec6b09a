// SPDX-License-Identifier: GPL-2.0

//! The slow path of the hooks.

use super::{
    lists::{self, List, Table},
    words::Words,
};
use crate::decisions::{
    fixup::{self, Action, Event, Glance, Thread},
    gusa, kuser, range, sites,
    table::{self, Cursor, Spans},
    types::{Address, Position, Registers, Scheme},
};

// The signatures are those of `core.h`, and the functions are safe with any index.
unsafe extern "C" {
    safe fn ras_host_rewinds() -> u32;
    safe fn ras_host_kuser_helper(index: u32) -> Words;
}

/// False only if a test has asked for a kernel that misbehaves.
#[inline(always)]
pub(super) fn rewinds() -> bool {
    !enabled!(CONFIG_RAS_FIXUP_DEBUG) || ras_host_rewinds() != 0
}

/// A `struct ras_thread`, which is ours during the call. Only C can make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct KernelThread(Words);

impl KernelThread {
    fn get(self, member: u32) -> u32 {
        // SAFETY: The structure is live and ours, and C has filled it in.
        unsafe { self.0.get(member) }
    }

    fn set(self, member: u32, value: u32) {
        // SAFETY: The structure is live and ours.
        unsafe { self.0.set(member, value) }
    }

    pub(super) fn registers(self) -> Registers {
        Registers {
            pc: Address(self.get(member!(ras_thread.pc))),
            sp: Address(self.get(member!(ras_thread.sp))),
            r0: Address(self.get(member!(ras_thread.r0))),
            r1: Address(self.get(member!(ras_thread.r1))),
        }
    }

    pub(super) fn go_to(self, scheme: Scheme, pc: Address) {
        self.set(member!(ras_thread.scheme), scheme as u32);
        self.set(member!(ras_thread.pc), pc.0);
    }

    /// Hands `action` to C as an `enum ras_action`.
    #[inline(always)]
    pub(super) fn report(self, mut action: Action) -> u32 {
        if !rewinds() {
            action = action.without_rewind();
        }
        match action {
            Action::None => constant!(RAS_ACTION_NONE),
            Action::Undo => constant!(RAS_ACTION_UNDO),
            Action::Defer => constant!(RAS_ACTION_DEFER),
            Action::Restart(sequence) => {
                self.go_to(sequence.scheme, sequence.start);
                self.set(member!(ras_thread.sp), sequence.sp.0);
                constant!(RAS_ACTION_RESTART)
            }
            Action::RestoreStack(sp) => {
                self.set(member!(ras_thread.sp), sp.0);
                constant!(RAS_ACTION_RESTORE_STACK)
            }
            Action::Step => constant!(RAS_ACTION_STEP),
            Action::Refuse => constant!(RAS_ACTION_REFUSE),
        }
    }
}

fn kuser_helper(index: u32) -> Option<kuser::Helper> {
    let helper = ras_host_kuser_helper(index);
    // SAFETY: What is not null is a constant `struct ras_kuser_helper`.
    (!helper.is_null()).then(|| unsafe {
        kuser::Helper {
            load: Address(helper.get(member!(ras_kuser_helper.load))),
            store: Address(helper.get(member!(ras_kuser_helper.store))),
        }
    })
}

fn locate_native(regs: Registers) -> Position {
    if enabled!(CONFIG_RAS_FIXUP_GUSA) {
        return gusa::locate(regs);
    }
    if enabled!(CONFIG_RAS_FIXUP_KUSER) {
        return kuser::locate(regs, (0..u32::MAX).map_while(kuser_helper));
    }
    Position::Outside
}

/// The record of the site that `pc` is in.
// WebAssembly's code is too slow for a call, and the native code too large for two copies.
#[cfg_attr(target_arch = "wasm32", inline(always))]
#[cfg_attr(not(target_arch = "wasm32"), inline(never))]
fn find_site(pc: Address, spans: List) -> Option<Cursor> {
    if !enabled!(CONFIG_RAS_FIXUP_SITES) {
        return None;
    }
    sites::containing(&spans, pc).map(|(_, at)| at)
}

#[inline(always)]
fn locate_in(record: Option<Cursor>, regs: Registers) -> Position {
    let instruction_size = if enabled!(CONFIG_SUPERH) { 2 } else { 4 };
    sites::locate(record.map(lists::site), regs, instruction_size)
}

// Out of line, so that the caller needs no frame.
#[inline(never)]
fn glance_at_ranges(pc: Address, ranges: List) -> u32 {
    match table::containing(&ranges, pc) {
        None => constant!(RAS_GLANCE_NOTHING),
        Some(_) => constant!(RAS_GLANCE_UNDECIDED),
    }
}

/// Far cheaper than [`ras_core_decide`], and enough for nearly every event.
#[no_mangle]
extern "C" fn ras_core_glance(pc: Address, table: Table, event: Event, pc_is_free: u32) -> u32 {
    if !enabled!(CONFIG_RAS_FIXUP_SEQUENCES) {
        return constant!(RAS_GLANCE_NOTHING);
    }
    let (record, ranges) = (find_site(pc, table.spans()), table.ranges());
    let glance = match (record, ranges.is_empty()) {
        (None, true) => Glance::Nothing,
        (None, false) => return glance_at_ranges(pc, ranges),
        // A range may surround the site.
        (Some(_), false) => Glance::Undecided,
        (Some(_), true) => {
            let position = locate_in(record, Registers::at(pc));
            let pc_is_free = pc_is_free != 0 && rewinds();
            fixup::glance(event, position, pc_is_free, || table.stepped())
        }
    };
    match glance {
        Glance::Nothing => constant!(RAS_GLANCE_NOTHING),
        Glance::Restart(start) => start.0,
        Glance::Undecided => constant!(RAS_GLANCE_UNDECIDED),
    }
}

#[no_mangle]
extern "C" fn ras_core_decide(
    thread: KernelThread,
    event: Event,
    ranges: List,
    spans: List,
) -> u32 {
    if !enabled!(CONFIG_RAS_FIXUP_SEQUENCES) {
        return constant!(RAS_ACTION_NONE);
    }
    let regs = thread.registers();
    let position = fixup::combine(regs, locate_native(regs), |regs| {
        locate_in(find_site(regs.pc, spans), regs)
    });
    let position = fixup::combine(regs, position, |regs| range::locate(&ranges, regs));
    let state = Thread {
        undone: thread.get(member!(ras_thread.undone)) != 0,
        next_pc: Address(thread.get(member!(ras_thread.next_pc))),
    };
    thread.report(fixup::decide(event, position, state))
}
