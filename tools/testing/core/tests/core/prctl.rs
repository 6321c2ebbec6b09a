// SPDX-License-Identifier: GPL-2.0

use super::*;
use ras_core::{
    prctl::{check, Features},
    types::Result,
};

fn one_cpu() -> Features {
    Features {
        sequences: true,
        sites: true,
        two_stores: true,
        ..Features::default()
    }
}

fn call(op: u32, start: u32, len: u32, granule: u32) -> Result {
    check(op, span(start, len), granule, one_cpu(), LIMIT)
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
fn a_process_enables_only_what_is_optional_and_there() {
    let (k1_sc, thread_pointer) = (1 << 9, 1 << 10);
    let mut has = one_cpu();
    let enable = |wanted, has| check(7, span(wanted, 0), 0, has, LIMIT);
    assert_eq!(enable(1, has), Err(Error::Invalid));
    assert_eq!(enable(k1_sc, has), Err(Error::Unsupported));
    has.k1_sc = true;
    assert_eq!(enable(k1_sc, has), Ok(()));
    assert_eq!(enable(k1_sc | thread_pointer, has), Err(Error::Unsupported));
    has.thread_pointer = true;
    assert_eq!(enable(k1_sc | thread_pointer, has), Ok(()));
}

#[test]
fn an_smp_kernel_has_what_ucas_the_caller_may_use() {
    let smp = Features::default();
    for op in [0, 1, 2, 5, 6] {
        assert_eq!(
            check(op, span(8, 8), 0, smp, LIMIT),
            Err(Error::Unsupported)
        );
    }
    assert_eq!(smp.mask(), 0);
    assert_eq!(
        Features {
            native32: true,
            ..smp
        }
        .mask(),
        0b010
    );
    assert_eq!(
        Features {
            native64: true,
            ..smp
        }
        .mask(),
        0b100
    );
    assert_eq!(
        Features {
            may_gate: true,
            ..smp
        }
        .mask(),
        0b1_0000_0110
    );
}

#[test]
fn each_scheme_has_its_bit() {
    let base = one_cpu();
    assert_eq!(
        Features {
            may_gate: true,
            ..base
        }
        .mask(),
        0b1100_0111
    );
    assert_eq!(Features { gusa: true, ..base }.mask(), 0b1100_1111);
    assert_eq!(
        Features {
            kuser: true,
            ..base
        }
        .mask(),
        0b1101_0111
    );
    assert_eq!(Features { tst: true, ..base }.mask(), 0b1110_0111);
}
