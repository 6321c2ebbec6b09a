// SPDX-License-Identifier: GPL-2.0

//! The test-and-set routine of `/dev/tst` (Machida, 2002).
//!
//! The routine stores through k1, and every return to user mode sets k1 to a magic address. If
//! the routine was interrupted after it last checked k1, its store faults and ends up here.

use super::fixup::Action;
use super::types::{Address, Registers, Restart, Scheme};

/// The routine, which starts a page.
#[derive(Clone, Copy, Debug)]
pub struct Routine {
    /// What the kernel leaves in k1.
    pub magic: Address,
    /// The length in bytes.
    pub size: u32,
    /// The bits of an address that lie within a page.
    pub page_offset_mask: u32,
}

/// An access that raised an address error.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    /// What was accessed.
    pub address: Address,
    /// Whether it was a store.
    pub write: bool,
}

/// Decides about an address error.
///
/// `is_device_page` takes a lock, so it is asked last.
pub fn decide(
    routine: Routine,
    regs: Registers,
    access: Access,
    is_device_page: impl FnOnce(Address) -> bool,
) -> Action {
    let offset = regs.pc.0 & routine.page_offset_mask;
    if offset >= routine.size || !is_device_page(regs.pc) {
        return Action::None;
    }
    if !access.write || access.address != routine.magic {
        // Emulating it would overwrite k1 on each attempt, for ever.
        return Action::Refuse;
    }
    Action::Restart(Restart {
        scheme: Scheme::Tst,
        pc: Address(regs.pc.0 & !routine.page_offset_mask),
        sp: regs.sp,
    })
}
