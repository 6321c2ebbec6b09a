// SPDX-License-Identifier: GPL-2.0

//! Changes to registered ranges.

#![cfg(CONFIG_RAS_FIXUP_SEQUENCES)]

use super::status::status;
use crate::{bindings, decisions::prctl};

/// Carries out `PR_RAS_INSTALL`, `PR_RAS_PURGE` or `PR_RAS_PURGE_ALL`.
///
/// # Safety
///
/// Both pointers must be valid, and no hook may be able to reach `ranges`.
#[no_mangle]
unsafe extern "C" fn ras_core_edit_ranges(
    ranges: *mut bindings::ras_ranges,
    call: *const bindings::ras_call,
) -> i32 {
    // SAFETY: By the safety requirements.
    let (ranges, call) = unsafe { (&mut *ranges, &*call) };
    status(prctl::edit_ranges(ranges, call).map(|()| 0))
}
check_signature!(ras_core_edit_ranges(_, _));
