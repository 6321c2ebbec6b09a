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
    #[inline]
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

/// Where an element of a list is. A search steps these, and so need not multiply.
#[derive(Clone, Copy, Debug)]
pub struct Cursor(pub u32);

/// How a search goes, which the kernel works out whenever a list changes.
///
/// Take the largest power of two that is not above the count.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// From the first cursor to where that many are left.
    pub jump: u32,
    /// Half of that many strides.
    pub step: u32,
    /// Half of its logarithm, rounded down.
    pub turns: u32,
}

/// A handle to a list that the kernel stores: sorted, and free of overlaps.
pub trait Spans: Copy {
    /// The distance between the cursors of neighbours, which is even.
    const STRIDE: u32;

    /// How many there are.
    fn count(&self) -> u32;
    /// How a search goes, unless the list is empty.
    fn plan(&self) -> Plan;
    /// The cursor at index 0.
    fn first(&self) -> Cursor;
    /// Where one starts. Every cursor is that of an index below [`Self::count`].
    fn start(&self, at: Cursor) -> Address;
    /// Its length in bytes.
    fn len(&self, at: Cursor) -> u32;

    /// Whether there are none.
    #[inline]
    fn is_empty(&self) -> bool {
        self.count() == 0
    }

    /// Its start and its length.
    fn span(&self, at: Cursor) -> Span {
        Span {
            start: self.start(at),
            len: self.len(at),
        }
    }

    /// The cursor at `index`.
    fn cursor(&self, index: u32) -> Cursor {
        Cursor(
            self.first()
                .0
                .wrapping_add(index.wrapping_mul(Self::STRIDE)),
        )
    }

    /// The reverse of [`Self::cursor`].
    fn index(&self, at: Cursor) -> u32 {
        at.0.wrapping_sub(self.first().0) / Self::STRIDE
    }
}

/// The last one that starts at or below `address`, or else the first.
///
/// After the first comparison a power of two is left, so each further step only halves. This is
/// most of what an event costs near a site, and two steps a turn save a quarter of it.
#[inline(always)]
pub fn nearest<List: Spans>(list: &List, address: Address) -> Option<Cursor> {
    let advance = |at: Cursor, step: u32| {
        let next = Cursor(at.0.wrapping_add(step));
        if list.start(next) <= address {
            next
        } else {
            at
        }
    };
    if list.is_empty() {
        return None;
    }
    let Plan {
        jump,
        mut step,
        turns,
    } = list.plan();
    let mut at = advance(list.first(), jump);
    for _ in 0..turns {
        at = advance(advance(at, step), step / 2);
        step /= 4;
    }
    if step == List::STRIDE {
        at = advance(at, List::STRIDE);
    }
    Some(at)
}

/// How many start at or below `address`. All but the search for a site share this one copy.
#[inline(never)]
pub fn rank(list: impl Spans, address: Address) -> u32 {
    nearest(&list, address)
        .filter(|&at| list.start(at) <= address)
        .map_or(0, |at| list.index(at).wrapping_add(1))
}

/// The one that contains `address`.
#[inline(always)]
pub fn containing(list: &impl Spans, address: Address) -> Option<Cursor> {
    let at = list.cursor(rank(*list, address).checked_sub(1)?);
    list.span(at).contains(address).then_some(at)
}

/// The index at which a valid `span` fits in, unless it overlaps another.
pub fn gap_for(list: &impl Spans, span: Span) -> Option<u32> {
    let index = rank(*list, span.last());
    match index.checked_sub(1) {
        Some(previous) if list.span(list.cursor(previous)).last() >= span.start => None,
        _ => Some(index),
    }
}
