// SPDX-License-Identifier: GPL-2.0

//! `prctl(PR_RAS, ...)`.

use super::status::status;
use crate::{bindings, decisions::prctl};

/// Accepts a call, and gives what `PR_RAS_FEATURES` would.
///
/// # Safety
///
/// `call` must be valid for reading.
#[no_mangle]
unsafe extern "C" fn ras_core_check_call(call: *const bindings::ras_call) -> i32 {
    // SAFETY: By the safety requirements.
    let call = unsafe { &*call };
    status(prctl::check(call).map(|()| prctl::features(call)))
}
check_signature!(ras_core_check_call(_));
