// SPDX-License-Identifier: GPL-2.0

//! Registered ranges: a single sequence as in NetBSD's rasctl(2), or aligned sequences packed
//! together as in Windows CE.

use super::header::constant;
use super::table::{self, Cursor, Span, Spans};
use super::types::{Address, Error, Position, Registers, Result, Scheme};

const MIN_GRANULE: u32 = constant("RAS_MIN_GRANULE");
const MAX_GRANULE: u32 = constant("RAS_MAX_GRANULE");
const MAX_RANGES: u32 = constant("RAS_MAX_RANGES");

/// The ranges of an address space.
pub trait Ranges: Spans {
    /// The distance between restart points, or 0 if the start is the only one.
    fn granule(&self, at: Cursor) -> u32;
}

/// Accepts a range that may be installed below `user_limit`.
pub fn validate(range: Span, granule: u32, user_limit: Address) -> Result {
    range.validate(user_limit)?;
    let mask = granule.wrapping_sub(1);
    let fits = granule == 0
        || ((MIN_GRANULE..=MAX_GRANULE).contains(&granule)
            && granule & mask == 0
            && range.start.0 & mask == 0
            && range.len & mask == 0);
    fits.then_some(()).ok_or(Error::Invalid)
}

/// Where a valid range goes.
pub fn place(ranges: &impl Ranges, range: Span) -> Result<u32> {
    let index = table::gap_for(ranges, range).ok_or(Error::Overlap)?;
    if ranges.count() >= MAX_RANGES {
        return Err(Error::Invalid);
    }
    Ok(index)
}

/// Finds the range that is exactly this one.
pub fn find(ranges: &impl Ranges, range: Span) -> Result<u32> {
    table::containing(ranges, range.start)
        .filter(|&index| ranges.span(ranges.cursor(index)) == range)
        .ok_or(Error::NotFound)
}

/// Finds the thread's place in any of the ranges.
pub fn locate(ranges: &impl Ranges, regs: Registers) -> Position {
    let Some(index) = table::containing(ranges, regs.pc) else {
        return Position::Outside;
    };
    let at = ranges.cursor(index);
    let Span { start, len } = ranges.span(at);
    let (start, len) = match ranges.granule(at) {
        0 => (start, len),
        granule => (Address(regs.pc.0 & granule.wrapping_neg()), granule),
    };
    Position::within(Scheme::Range, start, len, regs)
}
