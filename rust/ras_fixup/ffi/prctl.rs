// SPDX-License-Identifier: GPL-2.0

//! `prctl(PR_RAS, ...)`.

use super::{status, FEATURES};
use crate::decisions::{
    prctl::{self, Edit, Request},
    range::Range,
    types::{Address, Result},
};
use core::ffi::c_void;

/// A live `struct ras_edit`. Only C can make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct KernelEdit(*mut c_void);

// The signature is that of `core.h`, and the function checks the address.
unsafe extern "C" {
    safe fn ras_host_prctl_ucas(argument: Address) -> i32;
}

#[cfg(CONFIG_RAS_FIXUP_SEQUENCES)]
fn edit(editor: KernelEdit, change: Edit) -> Result {
    super::ranges::edit(editor, change)
}

#[cfg(not(CONFIG_RAS_FIXUP_SEQUENCES))]
fn edit(_: KernelEdit, _: Edit) -> Result {
    Err(crate::decisions::types::Error::Unsupported)
}

#[no_mangle]
extern "C" fn ras_core_prctl(
    editor: KernelEdit,
    op: u32,
    start: Address,
    len: u32,
    granule: u32,
    user_limit: Address,
) -> i32 {
    let arguments = Range {
        start,
        len,
        granule,
    };
    match prctl::parse(op, arguments, FEATURES, user_limit) {
        Ok(Request::Edit(change)) => status(edit(editor, change).map(|()| 0)),
        Ok(Request::Features) => status(Ok(FEATURES.mask())),
        Ok(Request::Ucas(argument)) => ras_host_prctl_ucas(argument),
        Err(error) => status(Err(error)),
    }
}
