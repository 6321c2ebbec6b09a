// SPDX-License-Identifier: GPL-2.0

//! The kernel's range tables.

#![cfg(CONFIG_RAS_FIXUP_SEQUENCES)]

use super::prctl::KernelEdit;
use crate::decisions::{
    prctl::Edit,
    range::Range,
    table::{Editor, Table},
    types::{Address, Error, Result},
};
use core::ffi::c_void;

/// A live `struct ras_table`, or null for an empty one. Only C can make one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct KernelTable(*const c_void);

// The signatures are those of `core.h`. The functions are safe with any scalars and a live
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

pub(super) fn edit(mut editor: KernelEdit, change: Edit) -> Result {
    if ras_host_edit_lock() == 0 {
        return Err(Error::Killed);
    }
    let result = change.apply(&mut editor);
    ras_host_edit_unlock();
    result
}
