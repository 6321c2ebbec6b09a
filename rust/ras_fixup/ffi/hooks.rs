// SPDX-License-Identifier: GPL-2.0

//! The slow path of the hooks.

use super::{
    lists::{self, List},
    words::Words,
};
use crate::decisions::{
    fixup::{self, Action, Event, Thread},
    gusa, kuser, range, sites,
    table::{self, Cursor},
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

/// The address of the record of the site that `pc` is in, or 0.
///
/// Few PCs are in one, and this costs half of [`ras_core_decide`].
#[no_mangle]
// Out of line, wasm2c would reach it through a jump.
#[cfg_attr(not(target_arch = "wasm32"), inline(never))]
extern "C" fn ras_core_in_site(pc: Address, spans: List) -> u32 {
    if !enabled!(CONFIG_RAS_FIXUP_SITES) {
        return 0;
    }
    sites::containing(&spans, pc).map_or(0, |(_, at)| at.0)
}

/// Whether `pc` is in a range.
#[no_mangle]
extern "C" fn ras_core_in_range(pc: Address, ranges: List) -> u32 {
    (enabled!(CONFIG_RAS_FIXUP_SEQUENCES) && table::containing(&ranges, pc).is_some()).into()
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
    let instruction_size = if enabled!(CONFIG_SUPERH) { 2 } else { 4 };
    let regs = thread.registers();
    let position = fixup::combine(regs, locate_native(regs), |regs| {
        let record = ras_core_in_site(regs.pc, spans);
        let site = (record != 0).then(|| lists::site(Cursor(record)));
        sites::locate(site, regs, instruction_size)
    });
    let position = fixup::combine(regs, position, |regs| range::locate(&ranges, regs));
    let state = Thread {
        undone: thread.get(member!(ras_thread.undone)) != 0,
        next_pc: Address(thread.get(member!(ras_thread.next_pc))),
    };
    thread.report(fixup::decide(event, position, state))
}
