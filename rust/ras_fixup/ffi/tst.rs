// SPDX-License-Identifier: GPL-2.0

//! What the driver of `/dev/tst` asks.

#![cfg(CONFIG_RAS_FIXUP_TST)]

use super::status::status;
use crate::decisions::{tst, types::Address};

/// Accepts an `open()`.
#[no_mangle]
extern "C" fn ras_core_tst_open(for_writing: bool) -> i32 {
    status(tst::check_open(for_writing).map(|()| 0))
}
check_signature!(ras_core_tst_open(_));

/// Accepts an `mmap()`.
#[no_mangle]
extern "C" fn ras_core_tst_mmap(address: u32, pages: u32, first_page: u32) -> i32 {
    status(tst::check_mapping(Address(address), pages, first_page).map(|()| 0))
}
check_signature!(ras_core_tst_mmap(_, _, _));
