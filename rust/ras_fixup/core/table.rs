// SPDX-License-Identifier: GPL-2.0

//! Searching the kernel's lists of ranges, of site tables and of sites.

use super::types::{Address, Error, Result};

/// A stretch of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: Address,
    /// The length in bytes.
    pub len: u32,
}

impl Span {
    /// Accepts one that is not empty and lies below `user_limit`, and gives its end.
    pub fn validate(self, user_limit: Address) -> Result<Address> {
        match self.start.0.checked_add(self.len).map(Address) {
            Some(end) if self.len != 0 && end <= user_limit => Ok(end),
            _ => Err(Error::Invalid),
        }
    }

    /// Whether `address` is one of its bytes.
    pub fn contains(self, address: Address) -> bool {
        address.0.wrapping_sub(self.start.0) < self.len
    }

    /// The last byte.
    pub fn last(self) -> Address {
        Address(self.start.0.wrapping_add(self.len).wrapping_sub(1))
    }
}

/// A list that the kernel stores: sorted, and free of overlaps.
pub trait Spans {
    /// How many there are.
    fn count(&self) -> u32;
    /// Where the one at `index` starts. Every index is below [`Self::count`].
    fn start(&self, index: u32) -> Address;
    /// Its length in bytes.
    fn len(&self, index: u32) -> u32;

    /// The one at `index`.
    fn span(&self, index: u32) -> Span {
        Span {
            start: self.start(index),
            len: self.len(index),
        }
    }
}

/// How many start at or below `address`.
#[inline(always)]
pub fn rank(list: &impl Spans, address: Address) -> u32 {
    let (mut low, mut high) = (0, list.count());
    while low < high {
        let middle = low.wrapping_add(high) / 2;
        if list.start(middle) <= address {
            low = middle.wrapping_add(1);
        } else {
            high = middle;
        }
    }
    low
}

/// The index of the one that contains `address`.
#[inline(always)]
pub fn containing(list: &impl Spans, address: Address) -> Option<u32> {
    let index = rank(list, address).checked_sub(1)?;
    list.span(index).contains(address).then_some(index)
}

/// The index at which a valid `span` fits in, unless it overlaps another.
pub fn gap_for(list: &impl Spans, span: Span) -> Option<u32> {
    let index = rank(list, span.last());
    match index.checked_sub(1) {
        Some(previous) if list.span(previous).last() >= span.start => None,
        _ => Some(index),
    }
}
