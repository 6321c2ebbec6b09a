// SPDX-License-Identifier: GPL-2.0

//! The page that holds the thread pointer, on MIPS.

#![cfg(CONFIG_RAS_FIXUP_THREAD_POINTER)]

use super::status::status;
use crate::decisions::thread_pointer;

/// Accepts a request to map it.
#[no_mangle]
extern "C" fn ras_core_place_thread_pointer(occupied: bool, by_the_page: bool) -> i32 {
    status(thread_pointer::check_place(occupied, by_the_page).map(|()| 0))
}
check_signature!(ras_core_place_thread_pointer(_, _));
