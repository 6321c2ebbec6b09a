// SPDX-License-Identifier: GPL-2.0

//! The kernel's lists of ranges and site tables, as the core's traits.
//!
//! Only C can make these handles, and it keeps what they lead to alive and unchanged during a
//! call. The core asks for no index that is not below the count.

use super::words::Words;
use crate::decisions::{
    range::Ranges,
    sites::{Records, Tables},
    table::Spans,
    types::Address,
};

/// A `struct ras_list`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct List(Words);

/// A [`List`] whose head has been read, so that a search need not do so at each step.
pub(super) struct Entries {
    count: u32,
    first: Words,
}

impl List {
    pub(super) fn entries(self) -> Entries {
        // SAFETY: These are members of a live `struct ras_list`.
        unsafe {
            Entries {
                count: self.0.get(member!(ras_list.count)),
                first: self.0.follow(member!(ras_list.entry)),
            }
        }
    }
}

impl Entries {
    fn get(&self, index: u32, member: u32) -> u32 {
        let entry = self.first.skip(index.wrapping_mul(member!(ras_entry)));
        // SAFETY: The index is below the count.
        unsafe { entry.get(member) }
    }
}

impl Spans for Entries {
    fn count(&self) -> u32 {
        self.count
    }

    fn start(&self, index: u32) -> Address {
        Address(self.get(index, member!(ras_entry.start)))
    }

    fn len(&self, index: u32) -> u32 {
        self.get(index, member!(ras_entry.len))
    }
}

impl Ranges for Entries {
    fn granule(&self, index: u32) -> u32 {
        self.get(index, member!(ras_entry.data))
    }
}

/// C hands over the list of spans wherever this trait is used.
impl Tables for Entries {
    fn table(&self, index: u32) -> impl Records {
        let entry = self.first.skip(index.wrapping_mul(member!(ras_entry)));
        // SAFETY: The index is below the count.
        SiteTable(unsafe { entry.follow(member!(ras_entry.data)) })
    }
}

/// A `struct ras_sites`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct SiteTable(Words);

impl SiteTable {
    fn site(self, index: u32) -> Words {
        let first = self.0.skip(member!(ras_sites.site));
        first.skip(index.wrapping_mul(member!(ras_site_copy)))
    }

    /// # Safety
    ///
    /// `index` must be below the count, and the table must not be in any list yet.
    pub(super) unsafe fn set_start(self, index: u32, start: Address) {
        // SAFETY: By the safety requirements.
        unsafe { self.site(index).set(member!(ras_site_copy.start), start.0) }
    }
}

impl Records for SiteTable {
    fn count(&self) -> u32 {
        // SAFETY: This is a member of a live `struct ras_sites`.
        unsafe { self.0.get(member!(ras_sites.count)) }
    }

    fn start(&self, index: u32) -> u32 {
        // SAFETY: The index is below the count.
        unsafe { self.site(index).get(member!(ras_site_copy.start)) }
    }

    fn len_and_flag(&self, index: u32) -> u32 {
        // SAFETY: The index is below the count.
        unsafe { self.site(index).get(member!(ras_site_copy.len)) }
    }
}
