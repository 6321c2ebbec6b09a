// SPDX-License-Identifier: GPL-2.0

//! The arguments of `prctl(PR_RAS, ...)`.

use super::range::{self, Ranges};
use super::sites;
use super::span::Span;
use super::types::Address;
use super::types::{Error, Result};
use crate::bindings::*;

/// A call, and what the kernel has for the caller.
pub type Call = ras_call;

/// The features that are off until a process asks.
const OPTIONAL: u32 = PR_RAS_FEATURE_K1_SC | PR_RAS_FEATURE_THREAD_POINTER;

/// The result of `PR_RAS_FEATURES`.
pub fn features(call: &Call) -> u32 {
    let with = |present: bool, bit: u32| if present { bit } else { 0 };
    let one_cpu = call.built & PR_RAS_FEATURE_RANGES != 0;
    let any_width = one_cpu || call.may_gate != 0;
    call.built
        | with(any_width || call.native32 != 0, PR_RAS_FEATURE_UCAS32)
        | with(any_width || call.native64 != 0, PR_RAS_FEATURE_UCAS64)
        | with(any_width && !one_cpu, PR_RAS_FEATURE_GATE)
}

/// The features without which the operation is not there.
fn needed_for(op: u32) -> u32 {
    match op {
        PR_RAS_INSTALL | PR_RAS_PURGE | PR_RAS_PURGE_ALL => PR_RAS_FEATURE_RANGES,
        PR_RAS_ADD_SITES | PR_RAS_DROP_SITES => PR_RAS_FEATURE_SITES,
        _ => 0,
    }
}

fn require(built: u32, features: u32) -> Result {
    let all_there = features & !built == 0;
    all_there.then_some(()).ok_or(Error::Unsupported)
}

/// Accepts turning on the `wanted` features, in a kernel that has the `built` ones.
pub fn may_enable(built: u32, wanted: u32) -> Result {
    match wanted & !OPTIONAL {
        0 => require(built, wanted),
        _ => Err(Error::Invalid),
    }
}

/// Accepts a call.
pub fn check(call: &Call) -> Result {
    require(call.built, needed_for(call.op))?;
    match (call.op, call.arg) {
        (PR_RAS_FEATURES, [0, 0, 0]) => Ok(()),
        (PR_RAS_UCAS, [_, 0, 0]) => Ok(()),
        (PR_RAS_INSTALL, [start, len, granule]) => {
            range::validate(Span::new(start, len), granule, Address(call.user_limit))
        }
        (PR_RAS_PURGE, [_, _, 0]) | (PR_RAS_PURGE_ALL, [0, 0, 0]) => Ok(()),
        (PR_RAS_ADD_SITES, [records, count, 0]) => sites::validate(Address(records), count),
        (PR_RAS_DROP_SITES, [_, 0, 0]) => Ok(()),
        (PR_RAS_ENABLE, [wanted, 0, 0]) => may_enable(call.built, wanted),
        _ => Err(Error::Invalid),
    }
}

/// Carries out a call on ranges that [`check`] has accepted.
pub fn edit_ranges(ranges: &mut Ranges, call: &Call) -> Result {
    let [start, len, granule] = call.arg;
    match call.op {
        PR_RAS_INSTALL => range::install(ranges, Span::new(start, len), granule),
        PR_RAS_PURGE => range::purge(ranges, Span::new(start, len)),
        _ => {
            ranges.count = 0;
            Ok(())
        }
    }
}
