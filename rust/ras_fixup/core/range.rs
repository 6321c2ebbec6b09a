// SPDX-License-Identifier: GPL-2.0

//! One registered range: a single sequence as in NetBSD's rasctl(2), or aligned sequences packed
//! together as in Windows CE.

use super::types::{Address, Error, Position, Registers, Result, Scheme};

const MIN_GRANULE: u32 = 8;
const MAX_GRANULE: u32 = 256;

/// Code in which the kernel restarts sequences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    /// The first byte.
    pub start: Address,
    /// The length in bytes.
    pub len: u32,
    /// The distance between restart points, or 0 if `start` is the only one.
    pub granule: u32,
}

impl Range {
    /// Accepts a range that may be installed below `user_limit`.
    pub fn validate(self, user_limit: Address) -> Result<Self> {
        let end = self.start.0.checked_add(self.len).ok_or(Error::Invalid)?;
        if self.len == 0 || Address(end) > user_limit || !self.fits_granule() {
            return Err(Error::Invalid);
        }
        Ok(self)
    }

    fn fits_granule(self) -> bool {
        let mask = self.granule.wrapping_sub(1);
        self.granule == 0
            || ((MIN_GRANULE..=MAX_GRANULE).contains(&self.granule)
                && self.granule & mask == 0
                && self.start.0 & mask == 0
                && self.len & mask == 0)
    }

    /// Whether `address` is one of the range's bytes.
    pub fn contains(self, address: Address) -> bool {
        address.0.wrapping_sub(self.start.0) < self.len
    }

    /// Whether the two share a byte.
    pub fn overlaps(self, other: Self) -> bool {
        self.contains(other.start) || other.contains(self.start)
    }

    /// Finds the thread's place in this range.
    pub fn locate(self, regs: Registers) -> Position {
        if !self.contains(regs.pc) {
            return Position::Outside;
        }
        let start = match self.granule {
            0 => self.start,
            granule => Address(regs.pc.0 & granule.wrapping_neg()),
        };
        Position::within(Scheme::Range, start, regs)
    }
}
