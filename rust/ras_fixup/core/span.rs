// SPDX-License-Identifier: GPL-2.0

//! Stretches of user addresses, and searching sorted lists of them.

use super::types::{Address, Error, Result};
use crate::bindings;
use core::ops::Range;

/// A stretch of user addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: Address,
    /// The length in bytes.
    pub len: u32,
}

impl Span {
    /// The `len` bytes from `start` on.
    pub fn new(start: u32, len: u32) -> Self {
        let start = Address(start);
        Self { start, len }
    }

    /// Accepts one that is not empty and lies below `user_limit`.
    pub fn validate(self, user_limit: Address) -> Result {
        match self.start.0.checked_add(self.len) {
            Some(end) if self.len != 0 && Address(end) <= user_limit => Ok(()),
            _ => Err(Error::Invalid),
        }
    }

    /// The first address after it.
    pub fn end(self) -> Address {
        Address(self.start.0.wrapping_add(self.len))
    }

    /// Whether the two have a byte in common.
    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end() && other.start < self.end()
    }

    /// Whether `address` is one of its bytes.
    pub fn contains(self, address: Address) -> bool {
        address.0.wrapping_sub(self.start.0) < self.len
    }
}

impl From<bindings::ras_span> for Span {
    fn from(span: bindings::ras_span) -> Self {
        Self::new(span.start, span.len)
    }
}

impl From<Span> for bindings::ras_span {
    fn from(Span { start, len }: Span) -> Self {
        let start = start.0;
        Self { start, len }
    }
}

/// An element of a list that is sorted by address, and free of overlaps.
pub trait Spanned {
    /// The addresses that it covers.
    fn span(&self) -> Span;
}

/// The element that contains `address`, and its index.
pub fn containing<T: Spanned>(list: &[T], address: Address) -> Option<(usize, &T)> {
    let after = list.partition_point(|element| element.span().start <= address);
    let index = after.checked_sub(1)?;
    let element = list.get(index)?;
    element.span().contains(address).then_some((index, element))
}

/// The indices of the elements that overlap `span`. If none does, it fits in at their start.
pub fn overlapping(list: &[impl Spanned], span: Span) -> Range<usize> {
    let first = list.partition_point(|element| element.span().end() <= span.start);
    first..list.partition_point(|element| element.span().start < span.end())
}
