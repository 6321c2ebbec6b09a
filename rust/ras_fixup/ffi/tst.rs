// SPDX-License-Identifier: GPL-2.0

//! `/dev/tst`: its faults, and what either of its drivers asks.

use super::{hooks::KernelThread, status};
use crate::decisions::{tst, types::Address};

// The signature is that of `core.h`. C asks about a fault only where it may sleep.
unsafe extern "C" {
    safe fn ras_host_is_tst_page(address: Address) -> u32;
}

#[no_mangle]
extern "C" fn ras_core_decide_tst(
    thread: KernelThread,
    address: Address,
    write: u32,
    magic: Address,
    size: u32,
    page_offset_mask: u32,
) -> u32 {
    if !enabled!(CONFIG_RAS_FIXUP_TST) {
        return constant!(RAS_ACTION_NONE);
    }
    let routine = tst::Routine {
        magic,
        size,
        page_offset_mask,
    };
    let access = tst::Access {
        address,
        write: write != 0,
    };
    thread.report(tst::decide(routine, thread.registers(), access, |pc| {
        ras_host_is_tst_page(pc) != 0
    }))
}

#[no_mangle]
extern "C" fn ras_core_tst_open(for_writing: u32) -> i32 {
    status(tst::check_open(for_writing != 0).map(|()| 0))
}

#[no_mangle]
extern "C" fn ras_core_tst_mmap(address: Address, pages: u32, first_page: u32) -> i32 {
    status(tst::check_mapping(address, pages, first_page).map(|()| 0))
}
