// SPDX-License-Identifier: GPL-2.0

//! What the schemes have in common.

use super::header::constant;

/// A user address, which the user may have set to anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Address(pub u32);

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

impl Registers {
    /// For a decision that looks at the PC alone.
    pub fn at(pc: Address) -> Self {
        let (sp, r0, r1) = (Address(0), Address(0), Address(0));
        Self { pc, sp, r0, r1 }
    }
}

/// A convention by which user space marks a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Scheme {
    /// A negative stack pointer, on SuperH.
    Gusa = constant("RAS_SCHEME_GUSA"),
    /// The helpers in the vector page, on ARM.
    Kuser = constant("RAS_SCHEME_KUSER"),
    /// The routine that `/dev/tst` maps, on MIPS.
    Tst = constant("RAS_SCHEME_TST"),
    /// A range registered with `PR_RAS`.
    Range = constant("RAS_SCHEME_RANGE"),
    /// A record of a site table.
    Site = constant("RAS_SCHEME_SITE"),
    /// A store through k1 in place of `sc`, on MIPS.
    Sc = constant("RAS_SCHEME_SC"),
}

/// Where a thread stands in relation to a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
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

impl Position {
    /// For a thread in a sequence that leaves the stack pointer alone.
    pub fn within(scheme: Scheme, start: Address, len: u32, regs: Registers) -> Self {
        let sequence = Sequence {
            scheme,
            start,
            end: Address(start.0.wrapping_add(len)),
            sp: regs.sp,
        };
        if regs.pc == start {
            Self::AtStart(sequence)
        } else {
            Self::Inside(sequence)
        }
    }
}

/// Why a request failed. C turns these into the architecture's error numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Error {
    /// `EINVAL`
    Invalid = constant("RAS_EINVAL"),
    /// `EEXIST`
    Overlap = constant("RAS_EEXIST"),
    /// `ESRCH`
    NotFound = constant("RAS_ESRCH"),
    /// `EOPNOTSUPP`
    Unsupported = constant("RAS_EOPNOTSUPP"),
    /// `EFAULT`
    Fault = constant("RAS_EFAULT"),
    /// `EINTR`
    Killed = constant("RAS_EINTR"),
    /// `E2BIG`
    TooBig = constant("RAS_E2BIG"),
    /// `EPERM`
    Denied = constant("RAS_EPERM"),
    /// `ENXIO`
    WrongPlace = constant("RAS_ENXIO"),
    /// There is nothing to do, and the caller sees success.
    AlreadyDone = constant("RAS_EALREADY"),
}

/// A result with an [`Error`].
pub type Result<T = ()> = core::result::Result<T, Error>;
