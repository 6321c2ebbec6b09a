// SPDX-License-Identifier: GPL-2.0

//! The test-and-set routine of `/dev/tst` (Machida, 2002).
//!
//! The routine stores through k1, and every return to user mode sets k1 to a magic address. If
//! the routine was interrupted after it last checked k1, its store faults and ends up here.

use super::fixup::{Action, Thread};
use super::position::{Scheme, Sequence};
use super::types::{Address, Error, Result};
use crate::bindings;

const MAP_ADDRESS: Address = Address(bindings::RAS_TST_ADDRESS);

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
/// `is_device_page` is slow, so it is asked last.
pub fn decide(
    routine: Routine,
    thread: Thread,
    access: Access,
    is_device_page: impl FnOnce(Address) -> bool,
) -> Action {
    let regs = thread.regs;
    let offset = regs.pc.0 & routine.page_offset_mask;
    if offset >= routine.size || !is_device_page(regs.pc) {
        return Action::None;
    }
    if !access.write || access.address != routine.magic || !thread.rewinds {
        // Emulating it would overwrite k1 on each attempt, for ever.
        return Action::Refuse;
    }
    let start = regs.pc.0 & !routine.page_offset_mask;
    Action::Restart(Sequence {
        scheme: Scheme::Tst,
        start: Address(start),
        end: Address(start.wrapping_add(routine.size)),
        sp: regs.sp,
    })
}

/// Accepts an `open()` of the device.
pub fn check_open(for_writing: bool) -> Result {
    (!for_writing).then_some(()).ok_or(Error::Denied)
}

/// Accepts an `mmap()` of the device, of so many pages from that page of the file.
pub fn check_mapping(address: Address, pages: u32, first_page: u32) -> Result {
    if address != MAP_ADDRESS || first_page != 0 {
        return Err(Error::WrongPlace);
    }
    (pages == 1).then_some(()).ok_or(Error::Invalid)
}
