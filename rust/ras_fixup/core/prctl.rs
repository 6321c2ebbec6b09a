// SPDX-License-Identifier: GPL-2.0

//! The arguments of `prctl(PR_RAS, ...)`, as `include/uapi/linux/ras_fixup.h` defines them.

use super::range::Range;
use super::table::{self, Editor};
use super::types::{Address, Error, Result};

const INSTALL: u32 = 0;
const PURGE: u32 = 1;
const PURGE_ALL: u32 = 2;
const FEATURES: u32 = 3;
const UCAS: u32 = 4;

/// What a kernel was built with.
#[derive(Clone, Copy, Debug)]
pub struct Features {
    /// Registered ranges.
    pub ranges: bool,
    /// gUSA.
    pub gusa: bool,
    /// The kuser helpers.
    pub kuser: bool,
    /// `/dev/tst`.
    pub tst: bool,
}

impl Features {
    /// The result of `PR_RAS_FEATURES`. Every kernel has ucas at both widths.
    pub fn mask(self) -> u32 {
        const UCAS32_AND_UCAS64: u32 = 0b110;
        let bit = |present: bool, number: u32| u32::from(present).wrapping_shl(number);
        bit(self.ranges, 0)
            + UCAS32_AND_UCAS64
            + bit(self.gusa, 3)
            + bit(self.kuser, 4)
            + bit(self.tst, 5)
    }
}

/// A change to the caller's ranges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Add this one.
    Install(Range),
    /// Remove the one with this start and length.
    Purge(Address, u32),
    /// Remove all.
    PurgeAll,
}

impl Edit {
    /// Makes the change, or none at all.
    pub fn apply(self, editor: &mut impl Editor) -> Result {
        match self {
            Self::Install(range) => table::install(editor, range),
            Self::Purge(start, len) => table::purge(editor, start, len),
            Self::PurgeAll => {
                editor.commit();
                Ok(())
            }
        }
    }
}

/// A well-formed call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// `PR_RAS_INSTALL`, `PR_RAS_PURGE` or `PR_RAS_PURGE_ALL`.
    Edit(Edit),
    /// `PR_RAS_FEATURES`.
    Features,
    /// `PR_RAS_UCAS`, with the address of its `struct ras_ucas`.
    Ucas(Address),
}

/// Checks a call. `arguments` are the three that follow `op`.
pub fn parse(op: u32, arguments: Range, features: Features, limit: Address) -> Result<Request> {
    let Range {
        start,
        len,
        granule,
    } = arguments;
    match (op, start.0, len, granule) {
        (INSTALL | PURGE | PURGE_ALL, ..) if !features.ranges => Err(Error::Unsupported),
        (INSTALL, ..) => Ok(Request::Edit(Edit::Install(arguments.validate(limit)?))),
        (PURGE, _, _, 0) => Ok(Request::Edit(Edit::Purge(start, len))),
        (PURGE_ALL, 0, 0, 0) => Ok(Request::Edit(Edit::PurgeAll)),
        (FEATURES, 0, 0, 0) => Ok(Request::Features),
        (UCAS, _, 0, 0) => Ok(Request::Ucas(start)),
        _ => Err(Error::Invalid),
    }
}
