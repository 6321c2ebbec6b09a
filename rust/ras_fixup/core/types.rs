// SPDX-License-Identifier: GPL-2.0

//! What the schemes have in common. The numbers are those of `kernel/ras_fixup/core.h`.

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

/// A convention by which user space marks a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Scheme {
    /// A negative stack pointer, on SuperH.
    Gusa = 0,
    /// The helpers in the vector page, on ARM.
    Kuser = 1,
    /// The routine that `/dev/tst` maps, on MIPS.
    Tst = 2,
    /// A range registered with `PR_RAS`.
    Range = 3,
}

/// Where a thread stands in relation to a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// In no sequence.
    Outside,
    /// On a restart point: nothing has been loaded yet.
    AtStart,
    /// Past the restart point and not committed.
    Inside(Restart),
    /// Committed, and the real stack pointer, given here, is not yet back in place.
    Leaving(Address),
}

/// How to start a sequence again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Restart {
    /// Who asked for it.
    pub scheme: Scheme,
    /// The new program counter.
    pub pc: Address,
    /// The new stack pointer.
    pub sp: Address,
}

impl Position {
    /// For a thread in a sequence that begins at `start` and leaves the stack pointer alone.
    pub fn within(scheme: Scheme, start: Address, regs: Registers) -> Self {
        if regs.pc == start {
            return Self::AtStart;
        }
        Self::Inside(Restart {
            scheme,
            pc: start,
            sp: regs.sp,
        })
    }
}

/// Why a request failed. C turns these into the architecture's error numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum Error {
    /// `EINVAL`
    Invalid = 1,
    /// `EEXIST`
    Overlap = 2,
    /// `ESRCH`
    NotFound = 3,
    /// `EOPNOTSUPP`
    Unsupported = 4,
    /// `ENOMEM`
    NoMemory = 5,
    /// `EFAULT`
    Fault = 6,
    /// `EINTR`
    Killed = 7,
}

/// A result with an [`Error`].
pub type Result<T = ()> = core::result::Result<T, Error>;
