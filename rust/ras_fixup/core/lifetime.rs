// SPDX-License-Identifier: GPL-2.0

//! What unmapping memory does to site tables.
//!
//! A site ends with its code, so that it restarts nothing that comes to lie there later. But a
//! program may replace its text with a copy. So an object's table has an anchor in the object's
//! data, and no site of it ends before that has been unmapped too. A table goes with its last site.

use super::sites::{Table, WORD_BITS};
use super::span::{self, Span};
use super::tables::{List, Slot};
use core::ops::Range;

/// What an unmapping takes from one table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    /// The table's index in the list.
    pub slot: usize,
    /// The sites that lose any of their code.
    pub sites: Range<usize>,
    /// Whether its anchor is unmapped.
    pub anchor: bool,
    /// Whether that leaves no site in force.
    pub whole: bool,
}

/// Finds the first table, from the index `from` on, that loses something when `gone` is unmapped.
pub fn next_loss(list: &List<'_, impl Slot>, gone: Span, from: usize) -> Option<Loss> {
    let start = gone.start.0.saturating_sub(list.reach);
    let end = gone.end().0.saturating_add(list.reach);
    let near = span::overlapping(list.slots, Span::new(start, end.wrapping_sub(start)));
    (near.start.max(from)..near.end).find_map(|index| {
        let slot = list.slots.get(index)?;
        let table = slot.table()?;
        let anchor = table.anchor.is_some_and(|anchor| gone.contains(anchor));
        if !anchor && !slot.span().overlaps(gone) {
            return None;
        }
        let sites = span::overlapping(table.sites, gone);
        let stays = (table.anchor.is_some() && !anchor)
            || has_code(table, 0..sites.start)
            || has_code(table, sites.end..table.sites.len());
        Some(Loss {
            slot: index,
            whole: !stays,
            sites,
            anchor,
        })
    })
}

/// Whether any of these `sites` has its code.
fn has_code(table: Table<'_>, sites: Range<usize>) -> bool {
    let bits_from = |site: usize, index: usize| {
        let skipped = site.saturating_sub(index.wrapping_mul(WORD_BITS));
        u32::MAX.checked_shl(skipped as u32).unwrap_or(0)
    };
    (sites.start / WORD_BITS..sites.end.div_ceil(WORD_BITS))
        .filter_map(|index| Some((index, *table.mapped.get(index)?)))
        .filter(|&(_, word)| word != 0)
        .any(|(index, word)| {
            word & bits_from(sites.start, index) & !bits_from(sites.end, index) != 0
        })
}
