// SPDX-License-Identifier: GPL-2.0

//! Where a thread stands in relation to a sequence.

use super::span::Span;
use super::types::Address;
use crate::bindings;

/// The saved user registers that any scheme looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Registers {
    /// The next instruction, or the branch whose delay slot is next.
    pub pc: Address,
    /// The stack pointer.
    pub sp: Address,
    /// gUSA's end of region.
    pub r0: Address,
    /// gUSA's copy of the stack pointer.
    pub r1: Address,
}

/// A convention by which user space marks a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Scheme {
    /// A negative stack pointer, on SuperH.
    Gusa = bindings::ras_scheme_RAS_SCHEME_GUSA,
    /// The helpers in the vector page, on ARM.
    Kuser = bindings::ras_scheme_RAS_SCHEME_KUSER,
    /// The routine that `/dev/tst` maps, on MIPS.
    Tst = bindings::ras_scheme_RAS_SCHEME_TST,
    /// A range registered with `PR_RAS`.
    Range = bindings::ras_scheme_RAS_SCHEME_RANGE,
    /// A record of a site table.
    Site = bindings::ras_scheme_RAS_SCHEME_SITE,
    /// A store through k1 in place of `sc`, on MIPS.
    Sc = bindings::ras_scheme_RAS_SCHEME_SC,
}

/// The sequence that a thread is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sequence {
    /// Who asked for it.
    pub scheme: Scheme,
    /// Where it starts again.
    pub start: Address,
    /// The first address that is not restarted.
    pub end: Address,
    /// The stack pointer to start again with.
    pub sp: Address,
}

impl Sequence {
    /// For `code` that leaves the stack pointer alone.
    pub fn new(scheme: Scheme, code: Span, regs: Registers) -> Self {
        Self {
            scheme,
            start: code.start,
            end: code.end(),
            sp: regs.sp,
        }
    }
}

/// Where a thread stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// In no sequence.
    Outside,
    /// On a restart point: nothing has been loaded yet.
    AtStart(Sequence),
    /// Past the restart point and not committed.
    Inside(Sequence),
    /// Inside, and the first of two stores is done.
    BetweenStores(Sequence),
    /// Committed, and the real stack pointer, given here, is not yet back in place.
    Leaving(Address),
}

impl Position {
    /// For a thread whose PC is in `code`, which leaves the stack pointer alone.
    pub fn within(scheme: Scheme, code: Span, regs: Registers) -> Self {
        let sequence = Sequence::new(scheme, code, regs);
        if regs.pc == code.start {
            Self::AtStart(sequence)
        } else {
            Self::Inside(sequence)
        }
    }

    /// Takes in another scheme, whose sequence may surround this one.
    ///
    /// `outer` is asked about the registers that a restart of this one would leave.
    pub fn nest(self, regs: Registers, outer: impl FnOnce(Registers) -> Self) -> Self {
        let (pc, sp) = match self {
            Self::Outside | Self::AtStart(_) => (regs.pc, regs.sp),
            Self::Inside(sequence) => (sequence.start, sequence.sp),
            Self::BetweenStores(sequence) => (sequence.start, sequence.sp),
            Self::Leaving(sp) => (regs.pc, sp),
        };
        match (self, outer(Registers { pc, sp, ..regs })) {
            (Self::BetweenStores(_), Self::Inside(whole)) => Self::BetweenStores(whole),
            (Self::Outside, whole) => whole,
            (_, Self::Outside | Self::AtStart(_) | Self::Leaving(_)) => self,
            (_, whole) => whole,
        }
    }
}
