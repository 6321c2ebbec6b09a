// SPDX-License-Identifier: GPL-2.0

//! Searching the kernel's lists of ranges, of site tables and of sites.

use super::header::constant;
use super::types::{Address, Error, Result};

/// How many steps end the search of a long list with no loop around them.
pub const CONSTANT_STEPS: u32 = constant("RAS_CONSTANT_STEPS");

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
    /// Its logarithm, less [`CONSTANT_STEPS`] if it is at least that.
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

    /// Where the one starts whose cursor is `distance` past `at`.
    #[inline]
    fn start_ahead(&self, at: Cursor, distance: u32) -> Address {
        self.start(Cursor(at.0.wrapping_add(distance)))
    }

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

/// `at`, or the cursor `step` further if that one starts at or below `address`.
#[inline(always)]
fn advance(list: &impl Spans, at: Cursor, step: u32, address: Address) -> Cursor {
    if list.start_ahead(at, step) <= address {
        Cursor(at.0.wrapping_add(step))
    } else {
        at
    }
}

/// The last one that starts at or below `address`, or else the first.
///
/// After the first comparison a power of two is left, so each further step only halves. This is
/// most of what an event costs near a site, and constant steps save a third of it.
#[inline(always)]
pub fn nearest<List: Spans>(list: &List, address: Address) -> Option<Cursor> {
    if list.is_empty() {
        return None;
    }
    let Plan {
        jump,
        mut step,
        turns,
    } = list.plan();
    let mut at = advance(list, list.first(), jump, address);
    for _ in 0..turns {
        at = advance(list, at, step, address);
        step /= 2;
    }
    if step == List::STRIDE << (CONSTANT_STEPS - 1) {
        // As a loop, these would be compiled to shifts, which SuperH is slow at.
        const { assert!(CONSTANT_STEPS == 5) };
        at = advance(list, at, 16 * List::STRIDE, address);
        at = advance(list, at, 8 * List::STRIDE, address);
        at = advance(list, at, 4 * List::STRIDE, address);
        at = advance(list, at, 2 * List::STRIDE, address);
        at = advance(list, at, List::STRIDE, address);
    }
    Some(at)
}

/// How many start at or below `address`. All but the search for a site share this one small copy.
#[inline(never)]
pub fn rank<List: Spans>(list: List, address: Address) -> u32 {
    if list.is_empty() || list.start(list.first()) > address {
        return 0;
    }
    let Plan { jump, mut step, .. } = list.plan();
    let mut at = advance(&list, list.first(), jump, address);
    while step >= List::STRIDE {
        at = advance(&list, at, step, address);
        step /= 2;
    }
    list.index(at).wrapping_add(1)
}

/// The rank of the one that contains `address`, or 0. WebAssembly cannot return an `Option`.
#[inline(never)]
fn rank_around(list: impl Spans, address: Address) -> u32 {
    let rank = rank(list, address);
    match rank.checked_sub(1) {
        Some(index) if list.span(list.cursor(index)).contains(address) => rank,
        _ => 0,
    }
}

/// The index of the one that contains `address`.
#[inline(always)]
pub fn containing(list: &impl Spans, address: Address) -> Option<u32> {
    rank_around(*list, address).checked_sub(1)
}

/// The index at which a valid `span` fits in, unless it overlaps another.
pub fn gap_for(list: &impl Spans, span: Span) -> Option<u32> {
    let index = rank(*list, span.last());
    match index.checked_sub(1) {
        Some(previous) if list.span(list.cursor(previous)).last() >= span.start => None,
        _ => Some(index),
    }
}
