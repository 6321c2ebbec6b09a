// SPDX-License-Identifier: GPL-2.0

//! The slow path of the hooks.

#![cfg(CONFIG_RAS_FIXUP_SEQUENCES)]

use super::{ranges::KernelTable, FEATURES};
use crate::decisions::{
    fixup::{self, Action, Event},
    gusa, kuser, table,
    types::{Address, Position, Registers, Scheme},
};
use core::ffi::c_void;

/// A live `struct ras_fixup`. Only C can make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct Fixup(*mut c_void);

// The signatures are those of `core.h`. The functions are safe with any scalars and a live
// handle, and the kuser ones bound their index.
unsafe extern "C" {
    safe fn ras_host_set_target(fixup: Fixup, pc: Address, sp: Address);
    safe fn ras_host_set_scheme(fixup: Fixup, scheme: Scheme);
    safe fn ras_host_rewinds() -> u32;
    safe fn ras_host_kuser_count() -> u32;
    safe fn ras_host_kuser_load(index: u32) -> Address;
    safe fn ras_host_kuser_store(index: u32) -> Address;
}

/// Hands `action` to C as an `enum ras_action`.
fn report(fixup: Fixup, pc: Address, mut action: Action) -> u32 {
    if cfg!(CONFIG_RAS_FIXUP_DEBUG) && ras_host_rewinds() == 0 {
        action = action.without_rewind();
    }
    match action {
        Action::None => 0,
        Action::Defer => 1,
        Action::Restart(restart) => {
            ras_host_set_scheme(fixup, restart.scheme);
            ras_host_set_target(fixup, restart.pc, restart.sp);
            2
        }
        Action::RestoreStack(sp) => {
            ras_host_set_target(fixup, pc, sp);
            3
        }
        Action::Refuse => 4,
    }
}

fn locate_native(regs: Registers) -> Position {
    if FEATURES.gusa {
        gusa::locate(regs)
    } else if FEATURES.kuser {
        let helpers = (0..ras_host_kuser_count()).map(|index| kuser::Helper {
            load: ras_host_kuser_load(index),
            store: ras_host_kuser_store(index),
        });
        kuser::locate(regs, helpers)
    } else {
        Position::Outside
    }
}

#[no_mangle]
extern "C" fn ras_core_decide(
    fixup: Fixup,
    event: Event,
    ranges: KernelTable,
    pc: Address,
    sp: Address,
    r0: Address,
    r1: Address,
) -> u32 {
    let regs = Registers { pc, sp, r0, r1 };
    let position = fixup::combine(regs, locate_native(regs), |regs| {
        table::locate(&ranges, regs)
    });
    report(fixup, pc, fixup::decide(event, position))
}

#[cfg(CONFIG_RAS_FIXUP_TST)]
#[no_mangle]
extern "C" fn ras_core_decide_tst(
    fixup: Fixup,
    pc: Address,
    sp: Address,
    address: Address,
    write: u32,
) -> u32 {
    use crate::decisions::tst;

    // The signatures are those of `asm/ras_tst.h`. The constants never change, and C calls
    // this function only where it may sleep.
    unsafe extern "C" {
        safe static ras_tst_magic: Address;
        safe static ras_tst_size: u32;
        safe static ras_tst_page_offset_mask: u32;
        safe fn ras_tst_is_mapped_at(address: Address) -> bool;
    }

    let routine = tst::Routine {
        magic: ras_tst_magic,
        size: ras_tst_size,
        page_offset_mask: ras_tst_page_offset_mask,
    };
    let (r0, r1) = (Address(0), Address(0));
    let access = tst::Access {
        address,
        write: write != 0,
    };
    let regs = Registers { pc, sp, r0, r1 };
    #[allow(clippy::redundant_closure)] // A C function is no `FnOnce`.
    let action = tst::decide(routine, regs, access, |pc| ras_tst_is_mapped_at(pc));
    report(fixup, pc, action)
}
