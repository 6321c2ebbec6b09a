// SPDX-License-Identifier: GPL-2.0
//! Bounds that the kernel would refuse, on every architecture.

use crate::harness::{ARM, MIPS1, SH, verify_with};

#[track_caller]
fn verify_everywhere(source: &str) {
    for target in [SH, ARM, MIPS1] {
        verify_with(target, "", &source.replace("NOPS", ".rept 256; nop; .endr"));
    }
}

#[test]
fn least_and_greatest_granules() {
    verify_everywhere("range 8; NOPS; end; range 256; NOPS; end");
}

#[test]
fn bad_granules() {
    for granule in [4, 24, 512] {
        verify_everywhere(&format!("range {granule}; <bad-range> NOPS; end"));
    }
}

#[test]
fn granule_must_divide_start_and_length() {
    verify_everywhere("nop; range 16; <bad-range> NOPS; end");
    verify_everywhere("range 16; <bad-range> NOPS; nop; end");
}

#[test]
fn empty() {
    verify_everywhere("range; end; <bad-range> nop");
}

#[test]
fn overlapping() {
    verify_everywhere("range; nop; range; <bad-range> NOPS; end");
}

#[test]
fn longer_than_the_code() {
    for target in [SH, ARM, MIPS1] {
        verify_with(target, "--range f,0x10000", "f: <bad-range> nop");
    }
}
