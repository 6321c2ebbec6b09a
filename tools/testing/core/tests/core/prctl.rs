// SPDX-License-Identifier: GPL-2.0

use super::*;
use ras_core::{
    prctl::{check, edit_ranges, features, Call},
    range::{self, Ranges},
    types::Result,
};

/// Ranges, sites and two stores.
const ONE_CPU: u32 = 0b1100_0001;

fn call_on(built: u32, op: u32, arg: [u32; 3]) -> Call {
    Call {
        op,
        arg,
        built,
        user_limit: LIMIT.0,
        ..Call::default()
    }
}

fn call(op: u32, start: u32, len: u32, granule: u32) -> Result {
    check(&call_on(ONE_CPU, op, [start, len, granule]))
}

#[test]
fn install_checks_its_arguments() {
    let top = LIMIT.0 - 8;
    for (start, len, granule) in [(1, 1, 0), (top, 8, 8), (256, 512, 256)] {
        assert_eq!(call(0, start, len, granule), Ok(()));
    }
    for (start, len, granule) in [
        (8, 0, 0),
        (top, 9, 0),
        (16, u32::MAX, 0),
        (0, 4, 4),
        (0, 512, 512),
        (0, 96, 24),
        (8, 16, 16),
        (16, 8, 16),
    ] {
        assert_eq!(call(0, start, len, granule), Err(Error::Invalid));
    }
}

#[test]
fn a_table_is_aligned_and_bounded() {
    assert_eq!(call(5, 4, 1 << 20, 0), Ok(()));
    assert_eq!(call(5, 4, (1 << 20) + 1, 0), Err(Error::TooBig));
    assert_eq!(call(5, 2, 1, 0), Err(Error::Invalid));
    assert_eq!(call(5, 0, 0, 0), Err(Error::AlreadyDone));
}

#[test]
fn unused_arguments_must_be_zero() {
    for (op, start, len) in [(1, 8, 4), (2, 0, 0), (3, 0, 0), (4, 8, 0), (6, 8, 0)] {
        assert_eq!(call(op, start, len, 0), Ok(()));
    }
    for (op, start, len, granule) in [
        (1, 8, 8, 8),
        (2, 1, 0, 0),
        (3, 0, 1, 0),
        (4, 8, 0, 1),
        (5, 8, 1, 1),
        (6, 8, 1, 0),
        (7, 0, 1, 0),
        (7, 0, 0, 1),
        (8, 0, 0, 0),
    ] {
        assert_eq!(call(op, start, len, granule), Err(Error::Invalid));
    }
}

#[test]
fn each_operation_on_ranges_does_its_own() {
    let mut ranges = Ranges::default();
    let mut edit = |op, arg| {
        edit_ranges(&mut ranges, &call_on(ONE_CPU, op, arg))?;
        let installed = range::installed(&ranges).iter();
        Ok(installed.map(|it| (it.span(), it.granule)).collect())
    };
    let (first, second) = ((span(8, 16), 8), (span(32, 4), 0));
    assert_eq!(edit(0, [32, 4, 0]), Ok(vec![second]));
    assert_eq!(edit(0, [8, 16, 8]), Ok(vec![first, second]));
    assert_eq!(edit(1, [8, 8, 0]), Err(Error::NotFound));
    assert_eq!(edit(1, [8, 16, 0]), Ok(vec![second]));
    assert_eq!(edit(2, [0, 0, 0]), Ok(vec![]));
}

#[test]
fn a_process_enables_only_what_is_optional_and_there() {
    let (k1_sc, thread_pointer) = (1 << 9, 1 << 10);
    let both = k1_sc | thread_pointer;
    let enable = |wanted, has| check(&call_on(ONE_CPU | has, 7, [wanted, 0, 0]));
    assert_eq!(enable(1, 0), Err(Error::Invalid));
    assert_eq!(enable(k1_sc, 0), Err(Error::Unsupported));
    assert_eq!(enable(k1_sc, k1_sc), Ok(()));
    assert_eq!(enable(both, k1_sc), Err(Error::Unsupported));
    assert_eq!(enable(both, both), Ok(()));
}

fn offered(built: u32, native32: u32, native64: u32, may_gate: u32) -> u32 {
    features(&Call {
        built,
        native32,
        native64,
        may_gate,
        ..Call::default()
    })
}

#[test]
fn an_smp_kernel_has_what_ucas_the_caller_may_use() {
    for op in [0, 1, 2, 5, 6] {
        assert_eq!(check(&call_on(0, op, [8, 8, 0])), Err(Error::Unsupported));
    }
    assert_eq!(check(&call_on(0, 3, [0, 0, 0])), Ok(()));
    assert_eq!(check(&call_on(0, 4, [8, 0, 0])), Ok(()));
    assert_eq!(offered(0, 0, 0, 0), 0);
    assert_eq!(offered(0, 1, 0, 0), 0b010);
    assert_eq!(offered(0, 0, 1, 0), 0b100);
    assert_eq!(offered(0, 0, 0, 1), 0b1_0000_0110);
}

#[test]
fn one_cpu_has_its_schemes_and_ucas_with_no_gate() {
    assert_eq!(offered(ONE_CPU, 0, 0, 1), 0b1100_0111);
    for scheme in [0b1000, 0b1_0000, 0b10_0000] {
        assert_eq!(offered(ONE_CPU | scheme, 0, 0, 0), 0b1100_0111 | scheme);
    }
}
