// SPDX-License-Identifier: GPL-2.0

//! A site table: the sequences of one executable or shared object.
//!
//! A site is restarted like a range without a granule.

use super::span::{self, Span, Spanned};
use super::types::{Address, Error, Result};
use crate::bindings::{self, RAS_MAX_SITES, RAS_MAX_SITE_LEN, RAS_SITE_TWO_STORES};

/// The size of a record in the user's table.
pub const RECORD_SIZE: u32 = size_of::<bindings::ras_site>() as u32;
const RECORD_ALIGNMENT: u32 = align_of::<bindings::ras_site>() as u32;

/// The bits in a word of [`Table::mapped`].
pub const WORD_BITS: usize = u32::BITS as usize;

/// The kernel's copy of a record. Its start is an offset until [`resolve`] has made it an address.
pub type Site = bindings::ras_site_copy;

impl Spanned for Site {
    fn span(&self) -> Span {
        Span::new(self.start, self.len & !RAS_SITE_TWO_STORES)
    }
}

/// A table, as one address space has it.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    /// Sorted, and free of overlaps.
    pub sites: &'a [Site],
    /// An address that keeps every site in force until it is unmapped.
    pub anchor: Option<Address>,
    /// A bit for each site, which is set if its code has never been unmapped.
    pub mapped: &'a [u32],
}

impl<'a> Table<'a> {
    /// A site is in force until both its code and its table's anchor have been unmapped.
    fn has_in_force(self, index: usize) -> bool {
        let word = self.mapped.get(index / WORD_BITS);
        self.anchor.is_some() || word.is_some_and(|word| (word >> (index % WORD_BITS)) & 1 != 0)
    }

    /// The site that `pc` is in.
    pub fn site_at(self, pc: Address) -> Option<&'a Site> {
        span::containing(self.sites, pc)
            .filter(|&(index, _)| self.has_in_force(index))
            .map(|(_, site)| site)
    }
}

/// Accepts a table of `count` records at `records` for reading.
pub fn validate(records: Address, count: u32) -> Result {
    match count {
        0 => Err(Error::AlreadyDone),
        1..=RAS_MAX_SITES if records.0 % RECORD_ALIGNMENT == 0 => Ok(()),
        1..=RAS_MAX_SITES => Err(Error::Invalid),
        _ => Err(Error::TooBig),
    }
}

/// Checks some `sites` that were read from `records`, and gives them their addresses.
///
/// `so_far` is the span of those before them, which is empty at first. The result takes them in.
pub fn resolve(
    sites: &mut [Site],
    records: Address,
    user_limit: Address,
    so_far: Span,
) -> Result<Span> {
    let (mut record, mut end) = (records.0, so_far.end());
    for site in sites.iter_mut() {
        site.start = record.wrapping_add(site.start) & !1;
        let code = site.span();
        // One that is empty or wraps around does not end after its start.
        if code.start < end || code.end() <= code.start || code.len > RAS_MAX_SITE_LEN {
            return Err(Error::Invalid);
        }
        end = code.end();
        record = record.wrapping_add(RECORD_SIZE);
    }
    let start = match sites.first() {
        Some(first) if so_far.len == 0 => first.start,
        _ => so_far.start.0,
    };
    let whole = Span::new(start, end.0.wrapping_sub(start));
    whole.validate(user_limit).map(|()| whole)
}
