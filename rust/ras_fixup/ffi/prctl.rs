// SPDX-License-Identifier: GPL-2.0

//! `prctl(PR_RAS, ...)`, and the other changes to an address space's lists.
//!
//! An export that a kernel has no use for starts by saying so, which leaves no code.

use super::lists::{List, SiteTable};
use super::status;
use crate::decisions::{
    prctl::{self, Features},
    range, sites,
    table::Span,
    types::{Address, Error, Result},
};

/// What is fixed when the kernel is configured.
#[inline(always)]
fn configured() -> Features {
    Features {
        sequences: enabled!(CONFIG_RAS_FIXUP_SEQUENCES),
        sites: enabled!(CONFIG_RAS_FIXUP_SITES),
        two_stores: enabled!(CONFIG_RAS_FIXUP_TWO_STORES),
        gusa: enabled!(CONFIG_RAS_FIXUP_GUSA),
        kuser: enabled!(CONFIG_RAS_FIXUP_KUSER),
        tst: enabled!(CONFIG_RAS_FIXUP_TST),
        k1_sc: enabled!(CONFIG_RAS_FIXUP_K1_SC),
        thread_pointer: enabled!(CONFIG_RAS_FIXUP_THREAD_POINTER),
        ..Features::default()
    }
}

#[inline(always)]
fn with_sequences(decide: impl FnOnce() -> Result<u32>) -> i32 {
    if configured().sequences {
        status(decide())
    } else {
        status(Err(Error::Unsupported))
    }
}

#[no_mangle]
extern "C" fn ras_core_check_call(
    op: u32,
    start: Address,
    len: u32,
    granule: u32,
    user_limit: Address,
) -> i32 {
    status(prctl::check(op, Span { start, len }, granule, configured(), user_limit).map(|()| 0))
}

#[no_mangle]
extern "C" fn ras_core_features(native32: u32, native64: u32, may_gate: u32) -> u32 {
    let features = Features {
        native32: native32 != 0,
        native64: native64 != 0,
        may_gate: may_gate != 0,
        ..configured()
    };
    features.mask()
}

#[no_mangle]
extern "C" fn ras_core_place_range(ranges: List, start: Address, len: u32) -> i32 {
    with_sequences(|| range::place(&ranges, Span { start, len }))
}

#[no_mangle]
extern "C" fn ras_core_find_range(ranges: List, start: Address, len: u32) -> i32 {
    with_sequences(|| range::find(&ranges, Span { start, len }))
}

#[no_mangle]
extern "C" fn ras_core_place_sites(spans: List, start: Address, len: u32, table: SiteTable) -> i32 {
    with_sequences(|| sites::place(&spans, Span { start, len }, &table))
}

#[no_mangle]
extern "C" fn ras_core_find_sites(spans: List, address: Address) -> i32 {
    with_sequences(|| sites::find(&spans, address))
}

#[no_mangle]
extern "C" fn ras_core_find_unmapped(spans: List, start: Address, end: Address) -> i32 {
    with_sequences(|| sites::find_unmapped(&spans, start, end))
}

/// # Safety
///
/// `to` must be at most the table's count, and the table must not be in any list yet.
#[no_mangle]
unsafe extern "C" fn ras_core_resolve_sites(
    table: SiteTable,
    from: u32,
    to: u32,
    source: Address,
    user_limit: Address,
) -> i32 {
    with_sequences(|| {
        let mut len = 0;
        for index in from..to {
            let site = sites::resolve(&table, index, source, user_limit, configured().two_stores)?;
            // SAFETY: By the safety requirements.
            unsafe { table.set_start(index, site.start) };
            len = site.len;
        }
        Ok(len)
    })
}
