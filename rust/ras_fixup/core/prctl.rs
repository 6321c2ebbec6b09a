// SPDX-License-Identifier: GPL-2.0

//! The arguments of `prctl(PR_RAS, ...)`.

use super::header::constant;
use super::table::Span;
use super::types::{Address, Error, Result};
use super::{range, sites};

const INSTALL: u32 = constant("PR_RAS_INSTALL");
const PURGE: u32 = constant("PR_RAS_PURGE");
const PURGE_ALL: u32 = constant("PR_RAS_PURGE_ALL");
const FEATURES: u32 = constant("PR_RAS_FEATURES");
const UCAS: u32 = constant("PR_RAS_UCAS");
const ADD_SITES: u32 = constant("PR_RAS_ADD_SITES");
const DROP_SITES: u32 = constant("PR_RAS_DROP_SITES");
const ENABLE: u32 = constant("PR_RAS_ENABLE");

/// The features that are off until a process asks.
const K1_SC: u32 = constant("PR_RAS_FEATURE_K1_SC");
const THREAD_POINTER: u32 = constant("PR_RAS_FEATURE_THREAD_POINTER");

/// What a kernel has for the caller.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    /// Sequences, and so one CPU.
    pub sequences: bool,
    /// Site tables.
    pub sites: bool,
    /// Sites that end in two stores.
    pub two_stores: bool,
    /// gUSA.
    pub gusa: bool,
    /// The kuser helpers.
    pub kuser: bool,
    /// `/dev/tst`.
    pub tst: bool,
    /// A store through k1 in place of `sc`.
    pub k1_sc: bool,
    /// The thread pointer in a page.
    pub thread_pointer: bool,
    /// A compare-and-swap instruction for four bytes.
    pub native32: bool,
    /// And for eight.
    pub native64: bool,
    /// Leave to stall the other CPUs.
    pub may_gate: bool,
}

impl Features {
    /// The result of `PR_RAS_FEATURES`.
    pub fn mask(self) -> u32 {
        const RANGES: u32 = constant("PR_RAS_FEATURE_RANGES");
        const SITES: u32 = constant("PR_RAS_FEATURE_SITES");
        const TWO_STORES: u32 = constant("PR_RAS_FEATURE_TWO_STORES");
        const UCAS32: u32 = constant("PR_RAS_FEATURE_UCAS32");
        const UCAS64: u32 = constant("PR_RAS_FEATURE_UCAS64");
        const GUSA: u32 = constant("PR_RAS_FEATURE_GUSA");
        const KUSER: u32 = constant("PR_RAS_FEATURE_KUSER");
        const TST: u32 = constant("PR_RAS_FEATURE_TST");
        const GATE: u32 = constant("PR_RAS_FEATURE_GATE");

        let with = |present: bool, bits: u32| if present { bits } else { 0 };
        let any_width = self.sequences || self.may_gate;
        with(self.sequences, RANGES)
            + with(self.sites, SITES)
            + with(self.two_stores, TWO_STORES)
            + with(any_width || self.native32, UCAS32)
            + with(any_width || self.native64, UCAS64)
            + with(self.gusa, GUSA)
            + with(self.kuser, KUSER)
            + with(self.tst, TST)
            + with(self.k1_sc, K1_SC)
            + with(self.thread_pointer, THREAD_POINTER)
            + with(!self.sequences && self.may_gate, GATE)
    }
}

/// Checks a call. `span` and `granule` are the three arguments that follow `op`.
pub fn check(op: u32, span: Span, granule: u32, has: Features, user_limit: Address) -> Result {
    match (op, span.start.0, span.len, granule) {
        (INSTALL | PURGE | PURGE_ALL, ..) if !has.sequences => Err(Error::Unsupported),
        (ADD_SITES | DROP_SITES, ..) if !has.sites => Err(Error::Unsupported),
        (INSTALL, ..) => range::validate(span, granule, user_limit),
        (ADD_SITES, _, count, 0) => sites::validate(span.start, count),
        (ENABLE, wanted, 0, 0) if wanted & !(K1_SC | THREAD_POINTER) == 0 => {
            let all_there = wanted & !has.mask() == 0;
            all_there.then_some(()).ok_or(Error::Unsupported)
        }
        (PURGE, _, _, 0) | (UCAS | DROP_SITES, _, 0, 0) | (PURGE_ALL | FEATURES, 0, 0, 0) => Ok(()),
        _ => Err(Error::Invalid),
    }
}
