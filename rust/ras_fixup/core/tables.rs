// SPDX-License-Identifier: GPL-2.0

//! The list of an address space's site tables.

use super::sites::{Site, Table};
use super::span::{self, Span, Spanned};
use super::types::{Address, Error, Result};
use crate::bindings::{RAS_MAX_SITES, RAS_MAX_TABLES};

/// How many sites are compared before other tasks get a turn.
const SITES_PER_TURN: usize = 1024;

/// A place in the list. Its span reaches from the table's first site to its last.
pub trait Slot: Spanned {
    /// The table, unless it has gone. The empty slot then stays until the next is added.
    fn table(&self) -> Option<Table<'_>>;
}

/// The list, with totals that spare a walk along it.
pub struct List<'a, S> {
    /// Sorted, and free of overlaps.
    pub slots: &'a [S],
    /// How many of them have a table.
    pub tables: u32,
    /// How many sites those have in all.
    pub sites: u32,
    /// No anchor is further than this from the start of its table's span.
    pub reach: u32,
}

impl<S: Slot> List<'_, S> {
    /// The index at which a table of these `sites`, which cover `span`, goes.
    ///
    /// Threads may race to add the same one, and each must learn that it is there. Finding that
    /// out takes a while, so `pause` is called now and then.
    pub fn place(&self, span: Span, sites: &[Site], pause: impl Fn()) -> Result<usize> {
        let place = span::overlapping(self.slots, span);
        let in_the_way = self.slots.get(place.clone()).unwrap_or(&[]);
        match in_the_way.iter().find_map(Slot::table) {
            Some(other) if same(other.sites, sites, pause) => Err(Error::AlreadyDone),
            Some(_) => Err(Error::Overlap),
            None if self.tables >= RAS_MAX_TABLES => Err(Error::TooBig),
            None if self.sites.saturating_add(sites.len() as u32) > RAS_MAX_SITES => {
                Err(Error::TooBig)
            }
            None => Ok(place.start),
        }
    }

    /// The index of the table whose span has `address` in it.
    pub fn find(&self, address: Address) -> Result<usize> {
        match span::containing(self.slots, address) {
            Some((index, slot)) if slot.table().is_some() => Ok(index),
            _ => Err(Error::NotFound),
        }
    }
}

fn same(one: &[Site], other: &[Site], pause: impl Fn()) -> bool {
    let words = |site: &Site| (site.start, site.len);
    let mut turns = one.chunks(SITES_PER_TURN).zip(other.chunks(SITES_PER_TURN));
    one.len() == other.len()
        && turns.all(|(here, there)| {
            pause();
            here.iter().map(words).eq(there.iter().map(words))
        })
}

/// The site that `pc` is in, of any table.
pub fn site_at(slots: &[impl Slot], pc: Address) -> Option<&Site> {
    let (_, slot) = span::containing(slots, pc)?;
    slot.table()?.site_at(pc)
}
