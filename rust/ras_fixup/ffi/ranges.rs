// SPDX-License-Identifier: GPL-2.0

//! `prctl(PR_RAS, ...)` and the kernel's range tables.

use super::{status, FEATURES};
use crate::decisions::{
    prctl::{self, Edit, Request},
    range::Range,
    table::{Editor, Table},
    types::{Address, Error, Result},
};
use core::ffi::c_void;

/// A live `struct ras_table`, or null for an empty one. Only C can make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct KernelTable(*const c_void);

/// A live `struct ras_edit`. Only C can make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
struct KernelEdit(*mut c_void);

// SAFETY: The signatures are those of `core.h`. The functions are safe with any scalars and a live
// handle, in the order that `Table` and `Editor` lay down; `edit` alone locks and unlocks.
unsafe extern "C" {
    safe fn ras_host_table_count(table: KernelTable) -> u32;
    safe fn ras_host_table_start(table: KernelTable, index: u32) -> Address;
    safe fn ras_host_table_len(table: KernelTable, index: u32) -> u32;
    safe fn ras_host_table_granule(table: KernelTable, index: u32) -> u32;
    safe fn ras_host_edit_lock() -> u32;
    safe fn ras_host_edit_unlock();
    safe fn ras_host_edit_table() -> KernelTable;
    safe fn ras_host_edit_begin(edit: KernelEdit) -> u32;
    safe fn ras_host_edit_push(edit: KernelEdit, start: Address, len: u32, granule: u32);
    safe fn ras_host_edit_commit(edit: KernelEdit);
    safe fn ras_host_prctl_ucas(argument: Address) -> i32;
}

impl Table for KernelTable {
    fn count(&self) -> u32 {
        ras_host_table_count(*self)
    }

    fn range(&self, index: u32) -> Range {
        Range {
            start: ras_host_table_start(*self, index),
            len: ras_host_table_len(*self, index),
            granule: ras_host_table_granule(*self, index),
        }
    }
}

impl Table for KernelEdit {
    fn count(&self) -> u32 {
        ras_host_edit_table().count()
    }

    fn range(&self, index: u32) -> Range {
        ras_host_edit_table().range(index)
    }
}

impl Editor for KernelEdit {
    fn begin(&mut self) -> Result {
        match ras_host_edit_begin(*self) {
            0 => Err(Error::NoMemory),
            _ => Ok(()),
        }
    }

    fn push(&mut self, range: Range) {
        ras_host_edit_push(*self, range.start, range.len, range.granule);
    }

    fn commit(&mut self) {
        ras_host_edit_commit(*self);
    }
}

fn edit(mut editor: KernelEdit, change: Edit) -> Result<u32> {
    if ras_host_edit_lock() == 0 {
        return Err(Error::Killed);
    }
    let result = change.apply(&mut editor);
    ras_host_edit_unlock();
    result.map(|()| 0)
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
        // The guard lets a kernel without sequences leave the functions above out.
        Ok(Request::Edit(change)) if FEATURES.ranges => status(edit(editor, change)),
        Ok(Request::Edit(_)) => status(Err(Error::Unsupported)),
        Ok(Request::Features) => status(Ok(FEATURES.mask())),
        Ok(Request::Ucas(argument)) => ras_host_prctl_ucas(argument),
        Err(error) => status(Err(error)),
    }
}
