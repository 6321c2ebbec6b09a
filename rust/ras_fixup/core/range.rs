// SPDX-License-Identifier: GPL-2.0

//! Registered ranges: a single sequence as in NetBSD's rasctl(2), or aligned sequences packed
//! together as in Windows CE.

use super::position::{Position, Registers, Scheme};
use super::span::{self, Span, Spanned};
use super::types::{Address, Error, Result};
use crate::bindings::{self, RAS_MAX_GRANULE, RAS_MIN_GRANULE};
use core::mem;

/// Some code, and the distance between its restart points; or 0 if the start is the only one.
pub type Range = bindings::ras_range;

/// The ranges of an address space.
pub type Ranges = bindings::ras_ranges;

impl Spanned for Range {
    fn span(&self) -> Span {
        self.span.into()
    }
}

/// Those that are in use.
pub fn installed(ranges: &Ranges) -> &[Range] {
    ranges.range.get(..ranges.count as usize).unwrap_or(&[])
}

/// Accepts a range that may be installed below `user_limit`.
pub fn validate(code: Span, granule: u32, user_limit: Address) -> Result {
    code.validate(user_limit)?;
    let mask = granule.wrapping_sub(1);
    let fits = granule == 0
        || ((RAS_MIN_GRANULE..=RAS_MAX_GRANULE).contains(&granule)
            && granule & mask == 0
            && code.start.0 & mask == 0
            && code.len & mask == 0);
    fits.then_some(()).ok_or(Error::Invalid)
}

/// Adds a valid range.
pub fn install(ranges: &mut Ranges, code: Span, granule: u32) -> Result {
    let place = span::overlapping(installed(ranges), code);
    if !place.is_empty() {
        return Err(Error::Overlap);
    }
    let moved = ranges.range.get_mut(place.start..=ranges.count as usize);
    let span = code.into();
    let mut carried = Range { span, granule };
    for range in moved.ok_or(Error::Invalid)? {
        carried = mem::replace(range, carried);
    }
    ranges.count = ranges.count.wrapping_add(1);
    Ok(())
}

/// Removes the range that is exactly this one.
pub fn purge(ranges: &mut Ranges, code: Span) -> Result {
    let index = installed(ranges).iter().position(|it| it.span() == code);
    let moved = index.and_then(|index| ranges.range.get_mut(index..ranges.count as usize));
    let mut carried = Range::default();
    for range in moved.ok_or(Error::NotFound)?.iter_mut().rev() {
        carried = mem::replace(range, carried);
    }
    ranges.count = ranges.count.wrapping_sub(1);
    Ok(())
}

/// Finds the thread's place in any of the ranges.
pub fn locate(ranges: &[Range], regs: Registers) -> Position {
    let Some((_, range)) = span::containing(ranges, regs.pc) else {
        return Position::Outside;
    };
    let code = match range.granule {
        0 => range.span(),
        granule => Span::new(regs.pc.0 & granule.wrapping_neg(), granule),
    };
    Position::within(Scheme::Range, code, regs)
}
