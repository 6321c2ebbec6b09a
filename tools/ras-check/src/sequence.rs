// SPDX-License-Identifier: GPL-2.0
//! A run of code with one restart point.

use crate::finding::Finding;
use crate::isa::Isa;

/// How a sequence was found, which also says how the kernel restarts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// By its pattern. Restarted while r15 is negative and the PC is below r0.
    Gusa,
    /// In `ras_ranges`. Restarted while the PC is inside.
    Declared,
    /// In `ras_sites`. Restarted while the PC is inside.
    Site,
    /// The same, and the first of its two stores is undone.
    TwoStoreSite,
    /// By `--range`. Restarted while the PC is inside.
    Requested,
    /// By `--tst`. Restarted when its store faults.
    Tst,
}

impl Kind {
    pub fn id(self) -> &'static str {
        match self {
            Self::Gusa => "gusa",
            Self::Declared => "declared",
            Self::Site | Self::TwoStoreSite => "site",
            Self::Requested => "range",
            Self::Tst => "tst",
        }
    }

    pub fn is_range(self) -> bool {
        !matches!(self, Self::Gusa | Self::Tst)
    }

    pub fn is_site(self) -> bool {
        matches!(self, Self::Site | Self::TwoStoreSite)
    }
}

/// A range with a granule is as many sequences as it has granules.
#[derive(Clone, Debug)]
pub struct Sequence {
    pub kind: Kind,
    pub isa: Isa,
    pub start: u32,
    pub length: u32,
    pub granule: u32,
    /// What is wrong with its bounds or set-up. If anything is, the bounds mean
    /// little, and the body is not examined.
    pub defects: Vec<Finding>,
}

impl Sequence {
    pub fn end(&self) -> u32 {
        self.start.saturating_add(self.length)
    }

    /// Whether `pc` is inside and past the start, so that a restart moves it.
    pub fn rewinds(&self, pc: u32) -> bool {
        self.start < pc && pc < self.end()
    }
}
