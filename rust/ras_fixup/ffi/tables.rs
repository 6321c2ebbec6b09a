// SPDX-License-Identifier: GPL-2.0

//! Site tables. Each list that C passes is null, or as `struct ras_table_list` describes it.

#![cfg(CONFIG_RAS_FIXUP_SITES)]

use super::status::status;
use crate::bindings;
use crate::decisions::lifetime;
use crate::decisions::sites::{self, Table, WORD_BITS};
use crate::decisions::span::{Span, Spanned};
use crate::decisions::tables::{List, Slot};
use crate::decisions::types::Address;
use core::slice;

/// # Invariants
///
/// Its table is null, or is valid and stays unchanged for as long as the slot is borrowed.
#[repr(transparent)]
pub(super) struct KernelSlot(bindings::ras_slot);

impl Spanned for KernelSlot {
    fn span(&self) -> Span {
        self.0.span.into()
    }
}

impl Slot for KernelSlot {
    fn table(&self) -> Option<Table<'_>> {
        let raw = self.0.table;
        // SAFETY: By the type invariants.
        let table = unsafe { raw.as_ref() }?;
        let count = table.count as usize;
        Some(Table {
            // SAFETY: A valid table has that many sites.
            sites: unsafe { slice::from_raw_parts(table.site, count) },
            anchor: (table.anchor != 0).then_some(Address(table.anchor)),
            // SAFETY: A valid table ends in a bit for each site.
            mapped: unsafe {
                slice::from_raw_parts((&raw const (*raw).mapped).cast(), count.div_ceil(WORD_BITS))
            },
        })
    }
}

/// # Safety
///
/// `raw` must be null, or be valid and stay unchanged for `'a`, with all that it leads to.
pub(super) unsafe fn list_at<'a>(raw: *const bindings::ras_table_list) -> List<'a, KernelSlot> {
    // SAFETY: By the safety requirements.
    match unsafe { raw.as_ref() } {
        Some(list) => List {
            // SAFETY: A valid list ends in that many slots, and `KernelSlot` is transparent.
            // INVARIANT: By the safety requirements.
            slots: unsafe {
                slice::from_raw_parts((&raw const (*raw).slot).cast(), list.slots as usize)
            },
            tables: list.tables,
            sites: list.sites,
            reach: list.reach,
        },
        None => List {
            slots: &[],
            tables: 0,
            sites: 0,
            reach: 0,
        },
    }
}

/// Checks `count` sites that were read from `records`, and extends `span` over them.
///
/// # Safety
///
/// `span` and that many sites must be valid, and the caller's own.
#[no_mangle]
unsafe extern "C" fn ras_core_resolve_sites(
    site: *mut bindings::ras_site_copy,
    count: u32,
    records: u32,
    user_limit: u32,
    span: *mut bindings::ras_span,
) -> i32 {
    // SAFETY: By the safety requirements.
    let (sites, span) = unsafe { (slice::from_raw_parts_mut(site, count as usize), &mut *span) };
    let resolved = sites::resolve(sites, Address(records), Address(user_limit), (*span).into());
    status(resolved.map(|whole| *span = whole.into()).map(|()| 0))
}
check_signature!(ras_core_resolve_sites(_, _, _, _, _));

/// Gives the index at which `slot` goes.
///
/// # Safety
///
/// Those of [`list_at`], for `slot` too, which must not be null. The caller must be able to sleep.
#[no_mangle]
unsafe extern "C" fn ras_core_place_table(
    list: *const bindings::ras_table_list,
    slot: *const bindings::ras_slot,
) -> i32 {
    // SAFETY: By the safety requirements, and as `KernelSlot` is transparent.
    let (list, slot) = unsafe { (list_at(list), &*slot.cast::<KernelSlot>()) };
    let sites = slot.table().map_or(&[][..], |table| table.sites);
    // SAFETY: By the safety requirements this may sleep.
    let pause = || unsafe { bindings::ras_host_cond_resched() };
    status(list.place(slot.span(), sites, pause).map(|at| at as u32))
}
check_signature!(ras_core_place_table(_, _));

/// Gives the index of the table whose span has `address` in it.
///
/// # Safety
///
/// Those of [`list_at`].
#[no_mangle]
unsafe extern "C" fn ras_core_find_table(
    list: *const bindings::ras_table_list,
    address: u32,
) -> i32 {
    // SAFETY: By the safety requirements.
    let list = unsafe { list_at(list) };
    status(list.find(Address(address)).map(|at| at as u32))
}
check_signature!(ras_core_find_table(_, _));

/// Looks from `loss.slot` on for a table that an unmapping takes something from, and says what.
///
/// # Safety
///
/// Those of [`list_at`]. `loss` must be valid, and the caller's own.
#[no_mangle]
unsafe extern "C" fn ras_core_next_loss(
    list: *const bindings::ras_table_list,
    start: u32,
    len: u32,
    loss: *mut bindings::ras_loss,
) -> bool {
    // SAFETY: By the safety requirements.
    let (list, loss) = unsafe { (list_at(list), &mut *loss) };
    let Some(next) = lifetime::next_loss(&list, Span::new(start, len), loss.slot as usize) else {
        return false;
    };
    *loss = bindings::ras_loss {
        slot: next.slot as u32,
        first_site: next.sites.start as u32,
        sites: next.sites.end.wrapping_sub(next.sites.start) as u32,
        anchor: next.anchor.into(),
        whole: next.whole.into(),
    };
    true
}
check_signature!(ras_core_next_loss(_, _, _, _));
