// SPDX-License-Identifier: GPL-2.0

//! The kernel's lists of ranges and site tables, as the core's traits.
//!
//! Only C can make these handles, and it keeps what they lead to alive and unchanged during a
//! call. A cursor is an element's address, and the core uses only those that are in the list.

use super::words::Words;
use crate::decisions::{
    range::Ranges,
    sites::{Records, Tables},
    table::{Cursor, Plan, Span, Spans},
    types::Address,
};

const WORD_SIZE: u32 = 4;

#[inline]
fn read(at: Cursor, member: u32) -> u32 {
    // SAFETY: The cursor is that of a live element, and this is one of its members.
    unsafe { Words::at(at.0).get(member) }
}

#[inline]
fn read_ahead(at: Cursor, distance: u32, member: u32) -> u32 {
    // SAFETY: A live element lies that far from the cursor, and this is one of its members. A
    // list that is searched does not change during the call.
    unsafe { Words::at(at.0).skip(member).get_unchanging(distance) }
}

#[inline(always)]
fn plan(get: impl Fn(u32) -> u32) -> Plan {
    Plan {
        jump: get(member!(ras_plan.jump)),
        step: get(member!(ras_plan.step)),
        turns: get(member!(ras_plan.turns)),
    }
}

/// A record of any site table: its span, and whether it ends in two stores.
#[inline(always)]
pub(super) fn site(at: Cursor) -> (Span, bool) {
    let (len, flag) = (
        read(at, member!(ras_site_copy.len)),
        constant!(RAS_SITE_TWO_STORES),
    );
    let start = Address(read(at, member!(ras_site_copy.start)));
    (
        Span {
            start,
            len: len & !flag,
        },
        len & flag != 0,
    )
}

/// A `struct ras_space`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Table(Words);

impl Table {
    pub(super) fn spans(self) -> List {
        List(self.0.skip(member!(ras_space.spans)))
    }

    pub(super) fn ranges(self) -> List {
        List(self.0.skip(member!(ras_space.ranges)))
    }

    pub(super) fn stepped(self) -> bool {
        // SAFETY: This is a member of a live `struct ras_space`. Only tasks write it, and the one
        // CPU is ours.
        unsafe { self.0.get(member!(ras_space.stepped)) != 0 }
    }
}

/// A `struct ras_list`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct List(Words);

impl List {
    #[inline]
    fn get(self, member: u32) -> u32 {
        // SAFETY: This is a member of a live `struct ras_list`.
        unsafe { self.0.get(member) }
    }
}

impl Spans for List {
    const STRIDE: u32 = member!(ras_entry) * WORD_SIZE;

    #[inline]
    fn count(&self) -> u32 {
        self.get(member!(ras_list.count))
    }

    #[inline]
    fn plan(&self) -> Plan {
        plan(|member| self.get(member!(ras_list.plan) + member))
    }

    #[inline]
    fn first(&self) -> Cursor {
        Cursor(self.get(member!(ras_list.entry)))
    }

    #[inline]
    fn start(&self, at: Cursor) -> Address {
        Address(read(at, member!(ras_entry.start)))
    }

    #[inline]
    fn start_ahead(&self, at: Cursor, distance: u32) -> Address {
        Address(read_ahead(at, distance, member!(ras_entry.start)))
    }

    #[inline]
    fn len(&self, at: Cursor) -> u32 {
        read(at, member!(ras_entry.len))
    }
}

impl Ranges for List {
    #[inline]
    fn granule(&self, at: Cursor) -> u32 {
        read(at, member!(ras_entry.data))
    }
}

/// C hands over the list of spans wherever this trait is used.
impl Tables for List {
    #[inline]
    fn table(&self, at: Cursor) -> impl Records {
        SiteTable(Words::at(read(at, member!(ras_entry.data))))
    }
}

/// A `struct ras_sites`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct SiteTable(Words);

impl SiteTable {
    #[inline]
    fn get(self, member: u32) -> u32 {
        // SAFETY: This is a member of a live `struct ras_sites`.
        unsafe { self.0.get(member) }
    }

    /// # Safety
    ///
    /// `index` must be below the count, and the table must not be in any list yet.
    pub(super) unsafe fn set_start(self, index: u32, start: Address) {
        let site = Words::at(self.cursor(index).0);
        // SAFETY: By the safety requirements.
        unsafe { site.set(member!(ras_site_copy.start), start.0) }
    }
}

impl Spans for SiteTable {
    const STRIDE: u32 = member!(ras_site_copy) * WORD_SIZE;

    #[inline]
    fn count(&self) -> u32 {
        self.get(member!(ras_sites.count))
    }

    #[inline]
    fn plan(&self) -> Plan {
        plan(|member| self.get(member!(ras_sites.plan) + member))
    }

    /// C copies no empty table.
    #[inline]
    fn is_empty(&self) -> bool {
        false
    }

    #[inline]
    fn first(&self) -> Cursor {
        Cursor(self.0.skip(member!(ras_sites.site)).address())
    }

    #[inline]
    fn start(&self, at: Cursor) -> Address {
        site(at).0.start
    }

    #[inline]
    fn start_ahead(&self, at: Cursor, distance: u32) -> Address {
        Address(read_ahead(at, distance, member!(ras_site_copy.start)))
    }

    #[inline]
    fn len(&self, at: Cursor) -> u32 {
        site(at).0.len
    }
}

impl Records for SiteTable {
    #[inline]
    fn has_two_stores(&self, at: Cursor) -> bool {
        site(at).1
    }
}
